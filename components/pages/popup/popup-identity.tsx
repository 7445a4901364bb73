import type { ReactNode } from 'react';
import { RotateButton } from '../../pieces/changes/rotate-button';
import { IdentityHeader } from '../identity/identity-header';
import { Button } from '../../primitives/button';
import { Loaded } from '../../primitives/loaded';
import { NextStep } from '../identity/next-step';
import { openInTab } from '../../store/route';
import { useQuery } from '../../store/use-query';

export function PopupIdentity({ id }: { id: string }): ReactNode {
  return (
    <Loaded query={useQuery('identity.get', { id })}>
      {(identity) => (
        <>
          <IdentityHeader identity={identity} />
          <NextStep identity={identity} />
          <div className="row">
            <RotateButton identity={identity} kind="quiet" />
            <Button kind="quiet" onClick={() => openInTab('did', id)}>
              Open it in a tab
            </Button>
          </div>
        </>
      )}
    </Loaded>
  );
}
