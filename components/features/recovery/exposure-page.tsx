import type { Exposure } from '@/lib/protocol/api/custody';
import type { ReactNode } from 'react';
import { Sentences } from '../../pieces/history/sentences';
import { shortenIdentifier } from '../../primitives/copyable';
import { DialogButton } from '../../primitives/dialog';
import { Card, Page } from '../../primitives/layout';
import { Loaded } from '../../primitives/loaded';
import { Notice } from '../../primitives/notice';
import { useQuery } from '../../store/use-query';
import { ExposedDid } from './exposed-did';
import { NewPhraseButtons, NewPhraseForm } from './retire-phrase-forms';

export function ExposurePage(): ReactNode {
  return (
    <Page
      title="My keys were exposed"
      about="For a stolen computer, a leaked backup, or a recovery phrase that someone has seen. Do this on a computer that you trust."
    >
      <Card title="What this cannot undo">
        <Sentences
          sentences={[
            'If the thief has already published a change, the DID may be theirs. Check each host first, and read each history. An entry that was not yours can be disowned there.',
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
  const isClear = hasBegun && dids.every(({ state }) => state === 'clear');
  return (
    <>
      <Card
        title="1. Move to a new recovery phrase and password"
        about={
          hasBegun
            ? 'Done. New keys come from the new phrase.'
            : 'If only a paper phrase was seen, skip this: open that DID, and change to a fresh paper phrase under Manage.'
        }
      >
        {hasBegun ? (
          <div className="row">
            <DialogButton label="Start over" title="Your new recovery phrase">
              {(close) => <NewPhraseForm onClose={close} />}
            </DialogButton>
          </div>
        ) : (
          <NewPhraseButtons />
        )}
      </Card>
      <Card
        title="2. Replace each DID's keys, and publish"
        about="Keep the old phrase until every DID is clear. Restore any that is missing here first."
      >
        {isClear && dids.length > 0 && (
          <Notice tone="success">
            Each DID here was last seen with only keys that are new, or that you chose to keep.
          </Notice>
        )}
        {dids.map((did) => (
          <ExposedDid key={did.identity.id} did={did} />
        ))}
      </Card>
      <Card title="3. Close the other doors">
        <Sentences
          sentences={[
            'Change the passwords of your hosts.',
            'In every other browser that has the old phrase, go through this page with the same new one.',
            'Under Credentials, choose "Issue again" for what the old keys have signed.',
            'Make a new backup and a new recovery sheet, and destroy the old ones.',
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
