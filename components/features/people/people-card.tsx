import { UserPlus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { printable, shortenMiddle } from '@/lib/data/printable';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import type { PersonView } from '@/lib/protocol/api/people';
import type { EditInput } from '@/lib/protocol/edits';
import { rightsInWords, type Right } from '@/lib/protocol/rights';
import { callWallet } from '@/lib/protocol/wallet-client';
import { ChangeButton } from '../../pieces/changes/change-button';
import { ChangeForm, type ChangeProps } from '../../pieces/changes/change-form';
import { DialogButton } from '../../primitives/dialog';
import { Select } from '../../primitives/fields';
import { Card, Item } from '../../primitives/layout';
import { NameForm } from '../../primitives/name-form';
import { useQuery } from '../../store/use-query';
import { AdmitForm } from './admit-form';

/** Who can do what. Someone who is alone sees only how to add a colleague. */
export function PeopleCard({ identity }: { identity: IdentityDetail }): ReactNode {
  const people = useQuery('people.get', { id: identity.id }).data?.people ?? [];
  const isAlone = people.every(({ isOwn }) => isOwn);
  const own = people.filter(({ isOwn }) => isOwn).flatMap(({ rights }) => rights);
  return (
    <Card
      title="People"
      about={
        isAlone
          ? 'Share this DID with a colleague. No private key changes hands.'
          : 'Names stay in this wallet and its backup. An entry by someone whom you have not named is an alarm.'
      }
      actions={
        <ChangeButton
          identity={identity}
          label="Add a colleague"
          icon={UserPlus}
          form={(props) => <AdmitForm {...props} />}
        />
      }
    >
      {!isAlone && (
        <ul className="items">
          {own.length > 0 && identity.membership !== 'removed' && (
            <Item
              title="You"
              about={`You can ${rightsInWords(own)}.`}
              actions={
                <ChangeButton
                  identity={identity}
                  label="Leave"
                  title="Leave, or hand the DID over"
                  form={(props) => <RemovalForm {...props} rights={own} />}
                />
              }
            />
          )}
          {people
            .filter(({ isOwn }) => !isOwn)
            .map((person) => (
              <PersonItem key={person.id} identity={identity} person={person} />
            ))}
        </ul>
      )}
    </Card>
  );
}

function PersonItem({
  identity,
  person,
}: {
  identity: IdentityDetail;
  person: PersonView;
}): ReactNode {
  const { id, name, rights, hasLeft, isSuspect } = person;
  const shown = name ?? `Not named yet (${shortenMiddle(id, 6)})`;
  return (
    <Item
      title={
        <>
          <bdi>{shown}</bdi>
          {hasLeft && <span className="badge neutral">Removed</span>}
          {isSuspect && rights.length > 0 && (
            <span className="badge danger">Their key was misused</span>
          )}
        </>
      }
      about={
        rights.length > 0 &&
        (hasLeft
          ? 'What they signed stays valid, and their key can still sign documents.'
          : `They can ${rightsInWords(rights)}.`)
      }
      actions={
        <>
          <DialogButton kind="quiet" label={name === null ? 'Give a name' : 'Rename'}>
            {(close) => (
              <NameForm
                initial={name ?? ''}
                submitLabel="Save"
                onSubmit={(typed) =>
                  callWallet('person.rename', { id: identity.id, person: id, name: typed })
                }
                onClose={close}
              />
            )}
          </DialogButton>
          {rights.length > 0 && (
            <ChangeButton
              identity={identity}
              label={hasLeft ? 'Revoke their key' : 'Remove'}
              title={`Remove ${printable(shown)}`}
              form={(props) => <RemovalForm {...props} person={id} rights={rights} />}
            />
          )}
        </>
      }
    />
  );
}

const CHOICES = ['revoke', 'keep'] as const;
const CHOICE_WORDS = {
  revoke: {
    name: 'Stops being valid',
    hint: 'The key is revoked. Its credentials and documents have to be issued again.',
  },
  keep: {
    name: 'Stays valid',
    hint: 'The key stays in the DID, so whoever has it can also sign new documents.',
  },
};

/** Without `person`, the user leaves. */
function RemovalForm({
  person,
  rights,
  ...props
}: ChangeProps & { person?: string; rights: Right[] }): ReactNode {
  const [choice, setChoice] = useState<(typeof CHOICES)[number]>(
    person === undefined ? 'keep' : 'revoke',
  );
  const keepsSignatures = choice === 'keep';
  const edit: EditInput =
    person === undefined
      ? { type: 'leave', keepsSignatures }
      : { type: 'removePerson', person, keepsSignatures };
  // Of someone who only signs documents, there is nothing else to take away.
  const hasChoice = rights.includes('documents') && rights.length > 1;
  return (
    <ChangeForm {...props} edits={[edit]} isDangerous>
      {hasChoice ? (
        <Select
          label={`What ${person === undefined ? 'you' : 'they'} have signed`}
          hint={CHOICE_WORDS[choice].hint}
          options={CHOICES}
          nameOf={(each) => CHOICE_WORDS[each].name}
          value={choice}
          onChange={setChoice}
        />
      ) : undefined}
    </ChangeForm>
  );
}
