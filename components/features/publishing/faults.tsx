import type { ReactNode } from 'react';
import type { PublishingView } from '@/lib/protocol/api/publishing';
import { Notice } from '../../primitives/notice';

export function Faults({ view }: { view: PublishingView }): ReactNode {
  // Nothing is expected at the address before the first upload.
  const isNew = (view.uploads !== null || view.twinChanges.length > 0) && !view.hasLeftWallet;
  return view.lastCheck?.faults
    .filter(({ code }) => !isNew || code !== 'not_found')
    .map(({ code, cause, fix }) => (
      <Notice key={code + cause} tone={code === 'building' ? 'info' : 'warning'}>
        <p>{cause}</p>
        <strong>{fix}</strong>
      </Notice>
    ));
}
