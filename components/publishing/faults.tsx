import type { ReactNode } from 'react';
import type { PublishingView } from '@/lib/protocol/api/publishing';
import { Notice } from '../primitives/notice';

export function Faults({ view }: { view: PublishingView }): ReactNode {
  return view.lastCheck?.faults.map(({ code, cause, fix }) => (
    <Notice key={code + cause} tone="warning">
      <p>{cause}</p>
      <strong>{fix}</strong>
    </Notice>
  ));
}
