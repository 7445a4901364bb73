import type { LucideIcon } from 'lucide-react';
import { useId, type ReactNode } from 'react';
import icon from '@/assets/icon.svg';

export function Brand(): ReactNode {
  return (
    <span className="brand">
      <img src={icon} alt="" width={26} height={26} /> Logbook
    </span>
  );
}

interface SectionProps {
  title: string;
  about?: ReactNode;
  actions?: ReactNode;
  children?: ReactNode;
}

export function Page({ title, about, actions, children }: SectionProps): ReactNode {
  return (
    <div className="stack loose">
      <header className="heading">
        <div>
          <h1>{title}</h1>
          {about && <p className="muted">{about}</p>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </header>
      {children}
    </div>
  );
}

export function Card({ title, about, actions, children }: SectionProps): ReactNode {
  const id = useId();
  return (
    <section className="card stack" aria-labelledby={id}>
      <header className="heading">
        <div>
          <h2 id={id}>{title}</h2>
          {about && <p className="muted">{about}</p>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </header>
      {children}
    </section>
  );
}

/** One line of a `<ul className="items">`. */
export function Item({
  title,
  about,
  actions,
}: {
  title: ReactNode;
  about?: ReactNode;
  actions?: ReactNode;
}): ReactNode {
  return (
    <li>
      <div className="item-text">
        <div className="item-title">{title}</div>
        {about && <div className="muted">{about}</div>}
      </div>
      {actions && <div className="row tight">{actions}</div>}
    </li>
  );
}

export function EmptyState({
  icon: Icon,
  title,
  about,
  actions,
}: SectionProps & { icon: LucideIcon }): ReactNode {
  return (
    <div className="empty">
      <Icon size={28} aria-hidden />
      <h2>{title}</h2>
      <p className="muted">{about}</p>
      {actions && <div className="row">{actions}</div>}
    </div>
  );
}
