import type { ReactNode } from 'react';

export function Sentences({ sentences }: { sentences: string[] }): ReactNode {
  return (
    <ul className="sentences">
      {sentences.map((sentence, index) => (
        <li key={index}>{sentence}</li>
      ))}
    </ul>
  );
}
