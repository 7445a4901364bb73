import { useState, type ReactNode } from 'react';
import type { Exposure } from '@/lib/protocol/api/custody';
import type { Edit } from '@/lib/protocol/edits';
import { callWallet } from '@/lib/protocol/wallet-client';
import { ChangeButton } from '../changes/change-button';
import { ChangeForm } from '../changes/change-form';
import { Sentences } from '../history/sentences';
import { StatusBadge } from '../identities/status-badge';
import { shortenIdentifier } from '../primitives/copyable';
import { DialogButton } from '../primitives/dialog';
import { TextField } from '../primitives/fields';
import { Form } from '../primitives/form';
import { Card, Item, Page } from '../primitives/layout';
import { Loaded } from '../primitives/loaded';
import { hrefOf } from '../store/route';
import { useQuery } from '../store/use-query';
import { WriteDownPhrase } from '../vault/write-down-phrase';
import { FreshPhrase } from './fresh-phrase';

export function ExposurePage(): ReactNode {
  return (
    <Page
      title="My keys were exposed"
      about="For a stolen computer, a leaked backup, or a recovery phrase that someone has seen. Do this on a computer that you trust."
    >
      <Card title="What this cannot undo">
        <Sentences
          sentences={[
            'If the thief has already published a change, the DID may be theirs. Check each host first.',
            'What was signed with the old keys, or encrypted to them, stays that way.',
            'The old phrase still derives every key that it ever gave. With those and access to your host, a thief can publish a fork of your history. Only witnesses, watchers and resolvers that remember would notice.',
            'Resolvers may trust the old keys until their cached copy expires.',
          ]}
        />
      </Card>
      <Loaded query={useQuery('exposure.get', {})}>
        {(exposure) => <Steps exposure={exposure} />}
      </Loaded>
    </Page>
  );
}

function Steps({ exposure: { hasBegun, dids, witnesses } }: { exposure: Exposure }): ReactNode {
  return (
    <>
      <Card
        title="1. Make a new recovery phrase"
        about={
          hasBegun
            ? 'Done. New keys come from the new phrase.'
            : 'If only a paper phrase was seen, skip this: open that DID, and change to a fresh paper phrase under Manage.'
        }
        actions={
          <DialogButton
            kind={hasBegun ? 'plain' : 'primary'}
            label={hasBegun ? 'Start over' : 'Make a new phrase'}
            title="Your new recovery phrase"
          >
            {(close) => (
              <FreshPhrase>
                {(phrase) => <NewPhraseForm phrase={phrase} onClose={close} />}
              </FreshPhrase>
            )}
          </DialogButton>
        }
      />
      <Card
        title="2. Replace each DID's keys, and publish"
        about="Keep the old phrase until every DID here is live with its new keys."
      >
        <ul className="items">
          {dids.map(({ identity, edits }) => (
            <Item
              key={identity.id}
              title={<a href={hrefOf('did', identity.id)}>{identity.name}</a>}
              about={edits.length > 0 ? 'Still uses exposed keys' : 'Has no exposed key left'}
              actions={
                <>
                  <StatusBadge status={identity.status} />
                  {edits.length > 0 && <ReplaceButton id={identity.id} edits={edits} />}
                </>
              }
            />
          ))}
        </ul>
      </Card>
      <Card title="3. Close the other doors">
        <Sentences
          sentences={[
            "Change this wallet's password, and the passwords of your hosts.",
            'Make a new backup, and destroy the old ones.',
            'If you were a witness for anyone, make a new witness identity and tell them.',
            ...witnesses.map(
              (did) =>
                `The witness identity ${shortenIdentifier(did)} is exposed. Replace it wherever it is listed.`,
            ),
          ]}
        />
      </Card>
    </>
  );
}

function NewPhraseForm({ phrase, onClose }: { phrase: string; onClose: () => void }): ReactNode {
  const [isWritten, setWritten] = useState(false);
  const [password, setPassword] = useState('');
  if (!isWritten) {
    return (
      <WriteDownPhrase
        phrase={phrase}
        submitLabel="Continue"
        onConfirmed={() => setWritten(true)}
        onCancel={onClose}
      >
        <p className="muted">
          Write these words on paper. From now on, they are your recovery phrase.
        </p>
      </WriteDownPhrase>
    );
  }
  return (
    <Form
      submitLabel="Retire the old phrase"
      onSubmit={() => callWallet('exposure.begin', { password, phrase }).then(onClose)}
      onCancel={onClose}
    >
      <TextField
        label="Password"
        type="password"
        value={password}
        onChange={setPassword}
        autoFocus
        required
      />
    </Form>
  );
}

function ReplaceButton({ id, edits }: { id: string; edits: Edit[] }): ReactNode {
  const { data: identity } = useQuery('identity.get', { id });
  if (identity?.custody === 'none')
    return <span className="muted">Open it, and import its update key or paper phrase.</span>;
  return (
    identity && (
      <ChangeButton
        identity={identity}
        kind="primary"
        label={`Replace the keys of ${identity.name}`}
        form={(props) => <ChangeForm {...props} edits={edits} />}
      />
    )
  );
}
