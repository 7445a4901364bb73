import type { ReactNode } from 'react';
import type { Outcome, ProofCheck } from '@/lib/verifier/proof-check';
import { shortenIdentifier } from '../../primitives/copyable';
import { Item } from '../../primitives/layout';
import type { Tone } from '../../primitives/notice';

const OUTCOMES: Record<Outcome, { name: string; tone: Tone }> = {
  verified: { name: 'Verified', tone: 'success' },
  invalid: { name: 'Invalid', tone: 'danger' },
  unchecked: { name: 'Cannot be checked', tone: 'warning' },
};

export function CheckList({ checks }: { checks: ProofCheck[] }): ReactNode {
  return (
    <ul className="items">
      {checks.map(({ subject, outcome, detail }, index) => (
        <Item
          key={index}
          title={subject}
          about={shortenIdentifier(detail)}
          actions={
            <span className={`badge ${OUTCOMES[outcome].tone}`}>{OUTCOMES[outcome].name}</span>
          }
        />
      ))}
    </ul>
  );
}
