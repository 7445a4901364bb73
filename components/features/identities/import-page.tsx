import type { ReactNode } from 'react';
import { ImportForm } from '../../pieces/custody/import-form';
import { Button } from '../../primitives/button';
import { Card, Page } from '../../primitives/layout';
import { navigate } from '../../store/route';

export function ImportPage(): ReactNode {
  return (
    <Page
      title="Restore or import a DID"
      about="Give the DID's web address. Logbook finds the keys that come from your recovery phrase. For a DID from another tool, add its keys too. A did:web needs none."
    >
      <div className="card">
        <ImportForm onDone={(id) => navigate('did', id)} onCancel={() => navigate()} />
      </div>
      <Card
        title="Is it a colleague's DID?"
        about="You can get keys of your own in it."
        actions={<Button onClick={() => navigate('join')}>Ask to join</Button>}
      />
    </Page>
  );
}
