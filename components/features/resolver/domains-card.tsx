import type { ReactNode } from 'react';
import type { Findings } from '@/lib/protocol/api/resolver';
import { Card } from '../../primitives/layout';
import { CheckList } from './check-list';

export function DomainsCard({
  findings: { domains, claimsDomains },
}: {
  findings: Findings;
}): ReactNode {
  if (!claimsDomains) return null;
  return (
    <Card
      title="Linked domains"
      about={
        domains
          ? 'A DID can claim any domain. The link holds only if the domain names the DID back.'
          : 'Not checked. They are checked when you resolve an active DID itself, with nothing after it.'
      }
    >
      {domains && <CheckList checks={domains} />}
    </Card>
  );
}
