import { useState, type ReactNode } from 'react';
import type { NetworkSettings } from '@/lib/protocol/api/settings';
import { callWallet } from '@/lib/protocol/wallet-client';
import { DialogButton } from '../../primitives/dialog';
import { TextField } from '../../primitives/fields';
import { Form } from '../../primitives/form';
import { Card } from '../../primitives/layout';
import { useQuery } from '../../store/use-query';

export function NetworkCard(): ReactNode {
  const { data } = useQuery('network.get', {});
  return (
    <Card
      title="Nodes and gateways"
      about="Only for Sidetree and did:webplus DIDs. There are no defaults."
      actions={
        data && (
          <DialogButton label="Set nodes" title="Nodes and gateways">
            {(close) => <NetworkForm initial={data} onClose={close} />}
          </DialogButton>
        )
      }
    >
      {data && (
        <dl className="facts">
          <dt>Node for did:{data.sidetreeMethod}</dt>
          <dd>{data.sidetreeNode || 'None'}</dd>
          <dt>did:webplus gateway</dt>
          <dd>{data.gateway || 'None'}</dd>
        </dl>
      )}
    </Card>
  );
}

function NetworkForm({
  initial,
  onClose,
}: {
  initial: NetworkSettings;
  onClose: () => void;
}): ReactNode {
  const [settings, setSettings] = useState(initial);
  const field = (name: keyof NetworkSettings, label: string, hint: string): ReactNode => (
    <TextField
      label={label}
      hint={hint}
      value={settings[name]}
      onChange={(value) => setSettings({ ...settings, [name]: value })}
    />
  );
  async function save(): Promise<void> {
    await callWallet('network.set', settings);
    onClose();
  }
  return (
    <Form submitLabel="Save" onSubmit={save} onCancel={onClose}>
      {field(
        'sidetreeNode',
        'Sidetree node',
        'Its answers are trusted, not verified, so name one that you run or trust.',
      )}
      {field(
        'sidetreeMethod',
        'Sidetree method name',
        'Such as ion, or ion:test. New Sidetree DIDs are made with this name.',
      )}
      {field(
        'gateway',
        'did:webplus gateway',
        'The resolver fetches through it, and still verifies everything.',
      )}
    </Form>
  );
}
