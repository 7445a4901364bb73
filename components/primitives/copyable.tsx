import { Check, Copy } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { printable, shortenMiddle } from '@/lib/data/printable';
import { IconButton } from './button';

const CONFIRMATION_MS = 1500;

export function CopyButton({ text, what }: { text: string; what: string }): ReactNode {
  const [isCopied, setCopied] = useState(false);
  useEffect(() => {
    const timer = setTimeout(setCopied, CONFIRMATION_MS, false);
    return () => clearTimeout(timer);
  }, [isCopied]);
  return (
    <IconButton
      icon={isCopied ? Check : Copy}
      label={isCopied ? 'Copied' : `Copy ${what}`}
      onClick={() => void navigator.clipboard.writeText(text).then(() => setCopied(true))}
    />
  );
}

/** Shortens the hashes and keys within an identifier, and leaves its readable parts whole. */
export function shortenIdentifier(text: string): string {
  return printable(text).replace(
    /(?<![\w.-])(\d+-)?([\w-]{40,})(?![\w.-])/g,
    (_, number: string | undefined, hash: string) => (number ?? '') + shortenMiddle(hash, 6),
  );
}

interface CopyableProps {
  text: string;
  /** Completes "Copy …". */
  what: string;
  isWhole?: boolean;
}

export function Copyable({ text, what, isWhole = false }: CopyableProps): ReactNode {
  return (
    <span className="copyable">
      <code title={text}>{isWhole ? printable(text) : shortenIdentifier(text)}</code>
      <CopyButton text={text} what={what} />
    </span>
  );
}
