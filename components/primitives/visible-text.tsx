import type { ReactNode } from 'react';
import { codePointOf, HIDDEN_CHARACTER } from '@/lib/data/printable';

const AROUND_HIDDEN = new RegExp(`(${HIDDEN_CHARACTER.source})`, 'u');
/** An element for each of a million hidden characters would hang the window. */
const MAX_MARKS = 200;

/** Outside text, with every character that could hide or reorder something spelled out. */
export function VisibleText({ text }: { text: string }): ReactNode {
  const parts = text.split(AROUND_HIDDEN);
  const spelled = parts.map((part, index) => (index % 2 === 0 ? part : `⟨${codePointOf(part)}⟩`));
  const marked = spelled.slice(0, 2 * MAX_MARKS);
  return (
    <bdi>
      {marked.map((part, index) => (index % 2 === 0 ? part : <mark key={index}>{part}</mark>))}
      {spelled.slice(marked.length).join('')}
    </bdi>
  );
}
