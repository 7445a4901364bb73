import type { IdentityDetail } from '@/lib/protocol/api/identities';
import { callWallet } from '@/lib/protocol/wallet-client';
import { browser } from '@wxt-dev/browser';
import { Eye } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { Sentences } from '../../pieces/history/sentences';
import { ActionButton } from '../../primitives/action-button';
import { DialogButton } from '../../primitives/dialog';
import { Form } from '../../primitives/form';
import { Card } from '../../primitives/layout';
import { Moment } from '../../primitives/moment';
import { Notice } from '../../primitives/notice';
import { useQuery } from '../../store/use-query';

const PURPOSE =
  'Logbook can look at the host about hourly, and tell you of an entry that this wallet did not write, a fork, a rollback or a missing log.';

/** Under Publishing. */
export function WatchCard({ identity: { id } }: { identity: IdentityDetail }): ReactNode {
  const { data: watch } = useQuery('watch.get', { id });
  if (!watch) return null;
  if (!watch.isOn)
    return <Card title="Watch the host" about={PURPOSE} actions={<WatchButton id={id} />} />;
  return (
    <Card
      title="Logbook is watching the host"
      about={
        watch.seenAt === null ? (
          'It has not seen the log yet. It looks about hourly while this browser is open.'
        ) : (
          <>
            It last saw the log on <Moment at={watch.seenAt} />.
          </>
        )
      }
      actions={
        <ActionButton action={() => callWallet('watch.set', { id, isOn: false })}>
          Stop watching
        </ActionButton>
      }
    >
      <PinNotice />
      {watch.isFailing && (
        <Notice tone="warning">The latest look got no log. Check the host to see why.</Notice>
      )}
    </Card>
  );
}

/** Once, when the DID is live where others can reach it. */
export function WatchOffer({
  identity: { id, status, capabilities, isLocal },
}: {
  identity: IdentityDetail;
}): ReactNode {
  const { data: watch } = useQuery(
    'watch.get',
    status === 'live' && capabilities.hosted && !isLocal ? { id } : null,
  );
  return (
    watch?.isOn === null && (
      <Card
        title="Hear of it if someone else changes this DID"
        actions={
          <>
            <ActionButton kind="quiet" action={() => callWallet('watch.set', { id, isOn: false })}>
              No thanks
            </ActionButton>
            <WatchButton id={id} />
          </>
        }
      />
    )
  );
}

function WatchButton({ id }: { id: string }): ReactNode {
  function start(): Promise<null> {
    // It must be asked straight from the click. Without it, the badge alone tells.
    browser.permissions.request({ permissions: ['notifications'] }).catch(() => false);
    return callWallet('watch.set', { id, isOn: true });
  }
  return (
    <DialogButton label="Watch this DID" icon={Eye}>
      {(close) => (
        <Form submitLabel="Start watching" onSubmit={() => start().then(close)} onCancel={close}>
          <p>{PURPOSE}</p>
          <Sentences
            sentences={[
              'So that it works while the wallet is locked, the DID and the hashes of its newest entries are kept unencrypted in this browser. No key or name is.',
              'The host learns your IP address about hourly, and so when this browser is open.',
              'An alarm shows on the toolbar, and as a notification if you allow those. Being offline raises none.',
            ]}
          />
          <PinNotice />
        </Form>
      )}
    </DialogButton>
  );
}

/** Chrome and Firefox show no count on a button that is tucked away in their menu of extensions. */
function PinNotice(): ReactNode {
  const [isPinned, setPinned] = useState(true);
  useEffect(() => {
    void browser.action.getUserSettings().then(({ isOnToolbar }) => setPinned(isOnToolbar));
  }, []);
  return (
    !isPinned && (
      <Notice tone="info">
        Pin Logbook to the toolbar, from the browser's menu of extensions. An alarm's count shows
        only on a pinned button.
      </Notice>
    )
  );
}
