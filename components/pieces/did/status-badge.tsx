import type { ReactNode } from 'react';
import type { Status } from '@/lib/protocol/api/identities';
import type { Tone } from '../../primitives/notice';

const STATUSES: Record<Status, { name: string; tone: Tone | 'neutral' }> = {
  taken: { name: 'Taken over', tone: 'danger' },
  'at-risk': { name: 'At risk', tone: 'danger' },
  'needs-witnesses': { name: 'Needs witnesses', tone: 'warning' },
  pending: { name: 'Waiting for the node', tone: 'warning' },
  ready: { name: 'Ready to publish', tone: 'info' },
  building: { name: 'Pages is building', tone: 'info' },
  live: { name: 'Live', tone: 'success' },
  'host-behind': { name: 'Host is behind', tone: 'warning' },
  'former-address': { name: 'Old address is behind', tone: 'warning' },
  news: { name: 'Changed by a colleague', tone: 'info' },
  asked: { name: 'Asked to join', tone: 'info' },
  removed: { name: 'No longer yours', tone: 'neutral' },
  'host-ahead': { name: 'Changed elsewhere', tone: 'danger' },
  'host-differs': { name: 'Host differs', tone: 'danger' },
  'not-reached': { name: 'Not reached', tone: 'warning' },
  unchecked: { name: 'Not checked yet', tone: 'neutral' },
  'dated-ahead': { name: 'Dated in the future', tone: 'danger' },
  deactivated: { name: 'Deactivated', tone: 'neutral' },
};

export function StatusBadge({ status }: { status: Status }): ReactNode {
  const { name, tone } = STATUSES[status];
  return <span className={`badge ${tone}`}>{name}</span>;
}
