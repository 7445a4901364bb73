import type { ReactNode } from 'react';
import type { Outcome, ProofCheck } from '@/lib/verifier/proof-check';
import { shortenIdentifier } from '../../primitives/copyable';
import { Item } from '../../primitives/layout';
import type { Tone } from '../../primitives/notice';

interface Badge {
  name: string;
  tone: Tone;
}

const OUTCOMES: Record<Outcome, Badge> = {
  verified: { name: 'Verified', tone: 'success' },
  invalid: { name: 'Invalid', tone: 'danger' },
  unchecked: { name: 'Cannot be checked', tone: 'warning' },
};
const MAY_BE_REVOKED: Badge = { name: 'May have been revoked', tone: 'warning' };

export function CheckList({ checks }: { checks: ProofCheck[] }): ReactNode {
  return (
    <ul className="items">
      {checks.map(({ subject, outcome, detail, isStatusUnchecked }, index) => {
        const { name, tone } =
          outcome === 'verified' && isStatusUnchecked ? MAY_BE_REVOKED : OUTCOMES[outcome];
        return (
          <Item
            key={index}
            title={subject}
            about={shortenIdentifier(detail)}
            actions={<span className={`badge ${tone}`}>{name}</span>}
          />
        );
      })}
    </ul>
  );
}
