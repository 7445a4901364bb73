import { useState, type ReactNode } from 'react';
import { callWallet } from '@/lib/protocol/wallet-client';
import { TextField } from '../../primitives/fields';
import { Form } from '../../primitives/form';
import { Page } from '../../primitives/layout';
import { navigate } from '../../store/route';

export function JoinPage(): ReactNode {
  const [did, setDid] = useState('');
  const [name, setName] = useState('');
  const [contact, setContact] = useState('');
  const ask = async (): Promise<void> =>
    navigate('did', (await callWallet('join.ask', { did, name, contact })).id);
  return (
    <Page
      title="Ask to join a DID"
      about="You get a request for a colleague who can change the DID. It holds only public keys, from your own recovery phrase."
    >
      <div className="card">
        <Form submitLabel="Make the request" onSubmit={ask} onCancel={() => navigate()}>
          <TextField
            label="DID or web address"
            placeholder="example.com"
            value={did}
            onChange={setDid}
            autoFocus
            required
          />
          <TextField
            label="Name for this DID"
            hint="What this wallet calls the DID. It is never published."
            value={name}
            onChange={setName}
            required
          />
          <TextField
            label="Whom you are asking"
            hint="Logbook then says which changes are theirs."
            value={contact}
            onChange={setContact}
            required
          />
        </Form>
      </div>
    </Page>
  );
}
