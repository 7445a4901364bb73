import { Fingerprint, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { IdentityList } from '../identities/identity-list';
import { Button } from '../primitives/button';
import { EmptyState } from '../primitives/layout';
import { Loaded } from '../primitives/loaded';
import { useQuery } from '../store/use-query';

interface PopupHomeProps {
  onOpen: (id: string) => void;
  onCreate: () => void;
}

export function PopupHome({ onOpen, onCreate }: PopupHomeProps): ReactNode {
  const query = useQuery('identities.list', {});
  return (
    <>
      <header className="heading">
        <h1>Your DIDs</h1>
        <Button icon={Plus} onClick={onCreate}>
          Create a DID
        </Button>
      </header>
      <Loaded query={query}>
        {(identities) =>
          identities.length === 0 ? (
            <EmptyState
              icon={Fingerprint}
              title="No DIDs yet"
              about="All you need is a web address to which you can upload a file."
            />
          ) : (
            <IdentityList identities={identities} onOpen={onOpen} />
          )
        }
      </Loaded>
    </>
  );
}
