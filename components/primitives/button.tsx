import { LoaderCircle, type LucideIcon } from 'lucide-react';
import type { AriaAttributes, ButtonHTMLAttributes, ReactNode } from 'react';

interface ButtonProps extends ButtonHTMLAttributes<HTMLButtonElement> {
  kind?: 'primary' | 'plain' | 'quiet' | 'danger';
  icon?: LucideIcon;
  isBusy?: boolean;
}

export function Button({
  kind = 'plain',
  icon,
  isBusy = false,
  children,
  ...rest
}: ButtonProps): ReactNode {
  const Icon = isBusy ? LoaderCircle : icon;
  return (
    <button type="button" className={`button ${kind}`} aria-busy={isBusy} {...rest}>
      {Icon && <Icon size={16} aria-hidden className={isBusy ? 'spin' : undefined} />}
      {children}
    </button>
  );
}

interface IconButtonProps extends AriaAttributes {
  icon: LucideIcon;
  label: string;
  onClick: () => void;
}

export function IconButton({ icon: Icon, label, ...rest }: IconButtonProps): ReactNode {
  return (
    <button type="button" className="icon-button" aria-label={label} title={label} {...rest}>
      <Icon size={16} aria-hidden />
    </button>
  );
}
