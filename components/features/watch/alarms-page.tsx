import { ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { count } from '@/lib/data/printable';
import type { AlarmKind } from '@/lib/protocol/api/identities';
import type { AlarmView } from '@/lib/protocol/api/watch';
import { callWallet } from '@/lib/protocol/wallet-client';
import { ActionButton } from '../../primitives/action-button';
import { Button } from '../../primitives/button';
import { Card, EmptyState, Page } from '../../primitives/layout';
import { Loaded } from '../../primitives/loaded';
import { Moment } from '../../primitives/moment';
import { Notice } from '../../primitives/notice';
import { navigate } from '../../store/route';
import { useQuery } from '../../store/use-query';

const SHOWN_ALARMS = 10;

const ADVICE: Record<AlarmKind, string> = {
  foreign:
    'Open the DID to see what the entry does, and say whether it was yours. If it was not, someone has your update key and access to your host.',
  fork: "What was published has been replaced. Open the DID to see by what. If that was not you, change your host's passwords.",
  rollback:
    'The host serves an older log, so keys that you have replaced work again. Open the DID and publish. If you did not restore an old copy of your site, change its passwords.',
  gone: 'The DID does not resolve. Open it, and publish it again.',
};

export function AlarmsPage(): ReactNode {
  return (
    <Page title="Alarms" about="What Logbook has found on your DIDs' hosts.">
      <Loaded query={useQuery('alarms.list', {})}>
        {(alarms) => (
          <>
            {alarms.length === 0 && (
              <EmptyState
                icon={ShieldCheck}
                title="No alarm is open"
                about="One appears here when a watched DID's host shows something that it should not."
              />
            )}
            {alarms.slice(0, SHOWN_ALARMS).map((alarm) => (
              <AlarmCard key={alarm.identity.id} alarm={alarm} />
            ))}
            {alarms.length > SHOWN_ALARMS && (
              <p className="muted">
                {count(alarms.length - SHOWN_ALARMS, 'more follows', 'more follow')} once these are
                dealt with.
              </p>
            )}
          </>
        )}
      </Loaded>
    </Page>
  );
}

function AlarmCard({
  alarm: {
    identity: { id, name },
    kind,
    at,
    headline,
  },
}: {
  alarm: AlarmView;
}): ReactNode {
  const gravest = useQuery('elsewhere.get', { id }).data?.effects[0]?.words;
  return (
    <Card
      title={`${name} ${headline}`}
      about={
        <>
          Found on <Moment at={at} />.
        </>
      }
    >
      <Notice tone="danger">
        {gravest && (
          <p>
            <strong>{gravest}</strong>
          </p>
        )}
        {ADVICE[kind]}
      </Notice>
      <div className="row">
        <Button kind="primary" onClick={() => navigate('did', id)}>
          Open the DID
        </Button>

        <ActionButton kind="quiet" action={() => callWallet('alarm.dismiss', { id })}>
          Dismiss
        </ActionButton>
        <span className="hint">Dismissing silences the alarm, and answers nothing.</span>
      </div>
    </Card>
  );
}
