import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { IdentityList } from '../../features/identities/identity-list';
import { Button } from '../../primitives/button';

interface PopupHomeProps {
  onOpen: (id: string) => void;
  onCreate: () => void;
}

export function PopupHome({ onOpen, onCreate }: PopupHomeProps): ReactNode {
  return (
    <>
      <header className="heading">
        <h1>Your DIDs</h1>
        <Button icon={Plus} onClick={onCreate}>
          Create a DID
        </Button>
      </header>
      <IdentityList onOpen={onOpen} />
    </>
  );
}
