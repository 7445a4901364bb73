import { Eye, Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { count, listed } from '@/lib/data/printable';
import type { PhraseView } from '@/lib/protocol/api/custody';
import type { PhraseStatus } from '@/lib/protocol/api/vault';
import { callWallet } from '@/lib/protocol/wallet-client';
import { RevealForm } from '../../pieces/secrets/reveal-form';
import { OverridableForm } from '../../pieces/overrides/overrides';
import { DialogButton } from '../../primitives/dialog';
import { PasswordField, TextArea } from '../../primitives/fields';
import { Card, Item } from '../../primitives/layout';
import { Moment } from '../../primitives/moment';
import { Notice } from '../../primitives/notice';
import { navigate } from '../../store/route';
import { useQuery } from '../../store/use-query';
import { PhraseWords } from '../../pieces/secrets/phrase-words';
import { PasswordButton } from '../../pieces/secrets/password-button';

const STANDINGS: Record<PhraseStatus, string> = {
  main: 'Your recovery phrase',
  other: 'A phrase from another wallet',
  exposed: 'An exposed phrase, which gives no new keys',
};

export function PhrasesCard(): ReactNode {
  const { data: phrases = [] } = useQuery('phrases.list', {});
  return (
    <Card
      title="Recovery phrase"
      about="Brings back every key that Logbook has made from it. New keys come from the main one."
      actions={
        <>
          <DialogButton kind="quiet" label="Add a phrase" icon={Plus}>
            {(close) => <AddPhraseForm onClose={close} />}
          </DialogButton>
          <DialogButton label="Show the phrase" icon={Eye}>
            {(close) => <PhraseReveal onClose={close} />}
          </DialogButton>
        </>
      }
    >
      <ul className="items">
        {phrases.length > 1 &&
          phrases.map((phrase) => <PhraseItem key={phrase.fingerprint} phrase={phrase} />)}
      </ul>
    </Card>
  );
}

function PhraseItem({
  phrase: { fingerprint, status, addedAt, usedBy },
}: {
  phrase: PhraseView;
}): ReactNode {
  return (
    <Item
      title={
        <>
          {STANDINGS[status]} {status === 'main' && <span className="badge info">Main</span>}
        </>
      }
      about={
        <>
          Added <Moment at={addedAt} />.{' '}
          {usedBy.length > 0
            ? `Used by ${usedBy.length > 3 ? count(usedBy.length, 'DID') : listed(usedBy)}.`
            : 'No DID here uses it.'}
        </>
      }
      actions={
        status === 'other' && (
          <>
            <PasswordButton
              label="Make it the main one"
              action={(password) => callWallet('phrase.setMain', { password, fingerprint })}
            >
              New DIDs take their keys from it, and so does each DID when you next rotate its keys.
              Be sure that you have it on paper.
            </PasswordButton>
            <PasswordButton
              label="Mark as exposed"
              action={(password) =>
                callWallet('phrase.markExposed', { password, fingerprint }).then(() =>
                  navigate('exposed'),
                )
              }
            >
              It will never give a new key again, and Logbook shows which DIDs still use its keys.
              This cannot be undone.
            </PasswordButton>
          </>
        )
      }
    />
  );
}

function AddPhraseForm({ onClose }: { onClose: () => void }): ReactNode {
  const [phrase, setPhrase] = useState('');
  const [password, setPassword] = useState('');
  return (
    <OverridableForm
      submitLabel="Add"
      onSubmit={(despite) => callWallet('phrase.add', { phrase, password, despite }).then(onClose)}
      onCancel={onClose}
    >
      <TextArea
        label="Recovery phrase"
        hint="From another browser or wallet. Never add a paper phrase."
        rows={3}
        value={phrase}
        onChange={setPhrase}
        required
      />
      <PasswordField value={password} onChange={setPassword} />
    </OverridableForm>
  );
}

function PhraseReveal({ onClose }: { onClose: () => void }): ReactNode {
  return (
    <RevealForm
      submitLabel="Show"
      reveal={(password) => callWallet('phrase.reveal', { password })}
      show={(found) =>
        found.map(({ phrase, status }) => (
          <div key={phrase} className="stack snug">
            <h3>{STANDINGS[status]}</h3>
            <PhraseWords phrase={phrase} />
          </div>
        ))
      }
      onClose={onClose}
    >
      <Notice tone="warning">Make sure that nobody can see your screen.</Notice>
    </RevealForm>
  );
}
