import type { ReactNode } from 'react';
import { count } from '@/lib/data/printable';
import { Button } from '../../primitives/button';
import { Notice } from '../../primitives/notice';
import { IS_POPUP, navigate, openInTab } from '../../store/route';
import { useQuery } from '../../store/use-query';

/** A DID's name is encrypted, so this one goes by its address. */
export function LockedAlarmNotice(): ReactNode {
  const { data: notice } = useQuery('alarms.notice', {});
  return notice && <Notice tone="danger">{notice} Unlock to see what happened.</Notice>;
}

export function AlarmNotice(): ReactNode {
  const [first, ...others] = useQuery('alarms.list', {}).data ?? [];
  return (
    first && (
      <Notice tone="danger">
        <p>
          <bdi>{first.identity.name}</bdi> {first.headline}.
          {others.length > 0 &&
            ` ${count(others.length, 'more DID needs', 'more DIDs need')} a look too.`}
        </p>
        <Button kind="quiet" onClick={() => (IS_POPUP ? openInTab : navigate)('alarms')}>
          See what happened
        </Button>
      </Notice>
    )
  );
}
