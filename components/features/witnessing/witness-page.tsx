import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { callWallet } from '@/lib/protocol/wallet-client';
import { ExportKeyButton } from '../../pieces/secrets/export-key-button';
import { Copyable } from '../../primitives/copyable';
import { DialogButton } from '../../primitives/dialog';
import { Card, Item, Page } from '../../primitives/layout';
import { Loaded } from '../../primitives/loaded';
import { NameForm } from '../../primitives/name-form';
import { useQuery } from '../../store/use-query';
import { AnswerRequest } from './answer-request';
import { WitnessedCard } from './witnessed-card';

export function WitnessPage(): ReactNode {
  return (
    <Page
      title="Witness"
      about="Approve changes to other people's DIDs. Logbook keeps each log, and never signs two versions of one entry."
    >
      <Loaded query={useQuery('witnesses.list', {})}>
        {({ witnesses, witnessed }) => (
          <>
            <Card
              title="Your witness identities"
              about="Give one to whoever asks you to be their witness."
              actions={
                <DialogButton label="New witness identity" icon={Plus}>
                  {(close) => (
                    <NameForm
                      initial=""
                      submitLabel="Create"
                      onSubmit={(name) => callWallet('witness.create', { name })}
                      onClose={close}
                    />
                  )}
                </DialogButton>
              }
            >
              <ul className="items">
                {witnesses.map(({ did, name }) => (
                  <Item
                    key={did}
                    title={name}
                    about={<Copyable text={did} what={`the DID of ${name}`} isWhole />}
                    actions={<ExportKeyButton name={`the key of ${name}`} request={{ key: did }} />}
                  />
                ))}
              </ul>
            </Card>
            <AnswerRequest />
            {witnessed.length > 0 && <WitnessedCard witnessed={witnessed} />}
          </>
        )}
      </Loaded>
    </Page>
  );
}
