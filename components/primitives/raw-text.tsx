import { useState, type ReactNode } from 'react';
import { printable } from '@/lib/data/printable';

export function CodeBlock({ text, label }: { text: string; label: string }): ReactNode {
  return (
    <pre tabIndex={0} role="region" aria-label={label}>
      {text.split('\n').map(printable).join('\n')}
    </pre>
  );
}

/** The exact form of something that is shown in words, one click away. */
export function RawText({ label, text }: { label: string; text: string }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{label}</summary>
      {isOpen && <CodeBlock text={text} label={label} />}
    </details>
  );
}
