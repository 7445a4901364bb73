import type { ReactNode } from 'react';
import type { SignatureRecord } from '@/lib/protocol/api/sites';
import { shortenIdentifier } from '../../primitives/copyable';
import { Item } from '../../primitives/layout';
import { Loaded } from '../../primitives/loaded';
import { Moment } from '../../primitives/moment';
import { RawText } from '../../primitives/raw-text';
import { useQuery } from '../../store/use-query';

const NAMES: Record<SignatureRecord['method'], string> = {
  signIn: 'Signed in',
  signDocument: 'Signed a document',
  signJwt: 'Signed a token',
  witness: 'Witnessed a change',
};

export function SignatureLog({ origin }: { origin: string }): ReactNode {
  return (
    <Loaded query={useQuery('site.signatures', { origin })}>
      {(records) =>
        records.length === 0 ? (
          <p className="muted">
            No signature is on record for this site. Those made for a private window are not kept.
          </p>
        ) : (
          <ul className="items">
            {records.map(({ at, keyId, method, content }, index) => (
              <Item
                key={index}
                title={
                  <>
                    {NAMES[method]}{' '}
                    <span className="muted">
                      <Moment at={at} />
                    </span>
                  </>
                }
                about={
                  <>
                    <code>{shortenIdentifier(keyId)}</code>
                    <RawText label="Show what was signed" text={JSON.stringify(content, null, 2)} />
                  </>
                }
              />
            ))}
          </ul>
        )
      }
    </Loaded>
  );
}
