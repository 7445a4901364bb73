import type { ReactNode } from 'react';
import type { DidExposure } from '@/lib/protocol/api/custody';
import type { ExposureStatus } from '@/lib/protocol/api/identities';
import { Item } from '../../primitives/layout';
import type { Tone } from '../../primitives/notice';
import { hrefOf } from '../../store/route';
import { useQuery } from '../../store/use-query';
import { Repairs } from './repairs';

const STATES: Record<ExposureStatus, { name: string; tone: Tone; advice?: string }> = {
  taken: { name: 'Taken over', tone: 'danger', advice: 'Open it to see what is still possible.' },
  unanswered: {
    name: 'Changed elsewhere',
    tone: 'danger',
    advice: 'Open it, and say whether that was you.',
  },
  exposed: { name: 'Uses exposed keys', tone: 'danger' },
  undecided: { name: 'Has keys to decide on', tone: 'warning' },
  unpublished: {
    name: 'The host may still serve old keys',
    tone: 'warning',
    advice: 'Open it, publish it, and check the host.',
  },
  clear: { name: 'Clear', tone: 'success' },
};

export function ExposedDid({ did }: { did: DidExposure }): ReactNode {
  const { state, theft } = did;
  const { id, name } = did.identity;
  const isStolen = theft !== null && state === 'exposed';
  // A theft has more steps than these, and they are on the DID's own page.
  const hasRepairs = !isStolen && (state === 'exposed' || state === 'undecided');
  const { data: identity } = useQuery('identity.get', hasRepairs ? { id } : null);
  return (
    <section aria-label={name} className="stack snug">
      <ul className="items">
        <Item
          title={
            <>
              <a href={hrefOf('did', id)}>{name}</a>
              <span className={`badge ${STATES[state].tone}`}>
                {isStolen ? 'At risk' : STATES[state].name}
              </span>
            </>
          }
          about={isStolen ? 'Open it, and take it back.' : STATES[state].advice}
        />
      </ul>
      {identity && <Repairs identity={identity} exposure={did} />}
    </section>
  );
}
