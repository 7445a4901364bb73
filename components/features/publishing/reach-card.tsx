import { useState, type ReactNode } from 'react';
import { count, printable } from '@/lib/data/printable';
import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { ChangeButton } from '../../pieces/changes/change-button';
import { ChangeForm, type ChangeProps } from '../../pieces/changes/change-form';
import { AddressField } from '../../pieces/did/address-field';
import { Copyable } from '../../primitives/copyable';
import { TextArea, TextField } from '../../primitives/fields';
import { Card, Item } from '../../primitives/layout';

/** The settings that decide where and how resolvers find the DID. */
export function ReachCard({ identity }: { identity: IdentityDetail }): ReactNode {
  const { capabilities, control, twinDid, linkedOrigin } = identity;
  if (
    ![
      capabilities.moves,
      capabilities.twin,
      capabilities.watchers,
      capabilities.ttl,
      capabilities.services,
    ].includes(true)
  )
    return null;
  return (
    <Card title="How the DID is found">
      <ul className="items">
        {capabilities.moves && (
          <Item
            title="Address"
            about={
              control.portable
                ? `It is at ${identity.address}, and can move with its history.`
                : `It is tied to ${identity.address}.`
            }
            actions={
              control.portable && (
                <>
                  {capabilities.preRotation === 'optional' && (
                    <ChangeButton
                      identity={identity}
                      kind="quiet"
                      label="Tie it to this address"
                      edit={{ type: 'endPortability' }}
                    />
                  )}
                  <ChangeButton
                    identity={identity}
                    label="Move"
                    form={(props) => <MoveForm {...props} />}
                  />
                </>
              )
            }
          />
        )}
        {capabilities.twin && (
          <Item
            title="did:web twin"
            about={
              twinDid ? (
                <Copyable text={twinDid} what="the did:web twin" />
              ) : (
                'A did.json with the same keys, for software that knows only did:web.'
              )
            }
            actions={
              <ChangeButton
                identity={identity}
                label={twinDid ? 'Drop the twin' : 'Add the twin'}
                edit={{ type: 'setTwin', on: !twinDid }}
              />
            }
          />
        )}
        {capabilities.services && (
          <Item
            title="Linked domain"
            about={
              linkedOrigin
                ? `A signed file at ${linkedOrigin} ties the domain to this DID. Each upload renews it for a year.`
                : 'A signed file on your domain, by which wallets show that the DID is yours.'
            }
            actions={
              <ChangeButton
                identity={identity}
                label={linkedOrigin ? 'Drop the proof' : 'Prove that this domain is yours'}
                edit={{ type: 'setDomainLinkage', on: !linkedOrigin }}
              />
            }
          />
        )}
        {(capabilities.watchers || control.watchers.length > 0) && (
          <Item
            title="Watchers"
            about={
              printable(control.watchers.join(', ')) ||
              'Services that keep a copy of the log. Logbook tells them of each change.'
            }
            actions={
              <ChangeButton
                identity={identity}
                label="Set watchers"
                form={(props) => <WatchersForm {...props} />}
              />
            }
          />
        )}
        {capabilities.ttl && (
          <Item
            title="Caching"
            about={`Resolvers may keep their copy for ${count(control.ttl, 'second')}.`}
            actions={
              <ChangeButton
                identity={identity}
                label="Set the cache time"
                form={(props) => <TtlForm {...props} />}
              />
            }
          />
        )}
      </ul>
    </Card>
  );
}

function MoveForm(props: ChangeProps): ReactNode {
  const [address, setAddress] = useState('');
  return (
    <ChangeForm {...props} edits={[{ type: 'move', address }]}>
      <AddressField
        label="New web address"
        format={props.identity.format}
        value={address}
        onChange={setAddress}
      />
    </ChangeForm>
  );
}

function WatchersForm(props: ChangeProps): ReactNode {
  const [text, setText] = useState(props.identity.control.watchers.join('\n'));
  return (
    <ChangeForm {...props} edits={[{ type: 'setWatchers', watchers: text.split(/\s+/) }]}>
      <TextArea
        label="Watchers"
        hint="One URL on each line. Leave it empty for none. A DID can be listed too, but is not told of changes."
        value={text}
        onChange={setText}
      />
    </ChangeForm>
  );
}

function TtlForm(props: ChangeProps): ReactNode {
  const [seconds, setSeconds] = useState(String(props.identity.control.ttl));
  return (
    <ChangeForm {...props} edits={[{ type: 'setTtl', seconds: Number(seconds) }]}>
      <TextField
        label="Seconds"
        type="number"
        hint="A replaced key may be trusted for this long after you publish."
        value={seconds}
        onChange={setSeconds}
        required
      />
    </ChangeForm>
  );
}
