import type { ReactNode } from 'react';
import type { Status } from '@/lib/protocol/api/identities';
import type { Tone } from '../../primitives/notice';

const STATUSES: Record<Status, { name: string; tone: Tone | 'neutral'; meaning: string }> = {
  taken: { name: 'Taken over', tone: 'danger', meaning: 'Someone else controls this DID.' },
  'at-risk': {
    name: 'At risk',
    tone: 'danger',
    meaning: 'Someone else may have its keys. Work through the steps below.',
  },
  'needs-witnesses': {
    name: 'Needs witnesses',
    tone: 'warning',
    meaning: 'A change waits for its witnesses to approve it.',
  },
  pending: {
    name: 'Waiting for the node',
    tone: 'warning',
    meaning: 'The node has not shown the newest change yet.',
  },
  ready: {
    name: 'Ready to publish',
    tone: 'info',
    meaning: 'Nobody else can see its newest entry until you publish the log.',
  },
  building: {
    name: 'Pages is building',
    tone: 'info',
    meaning: 'Its files are on their way to your site.',
  },
  live: {
    name: 'Live',
    tone: 'success',
    meaning: 'At the last check, what was published matched this wallet.',
  },
  'host-behind': {
    name: 'Host is behind',
    tone: 'warning',
    meaning: 'Its host does not serve the newest files.',
  },
  'former-address': {
    name: 'Old address is behind',
    tone: 'warning',
    meaning: 'Its old address does not serve the newest files.',
  },
  news: {
    name: 'Changed by a colleague',
    tone: 'info',
    meaning: 'A colleague has changed it. Read what they did before you take it in.',
  },
  asked: {
    name: 'Asked to join',
    tone: 'info',
    meaning: 'You can use it once your colleague has added you.',
  },
  removed: { name: 'No longer yours', tone: 'neutral', meaning: 'It goes on without you.' },
  'host-ahead': {
    name: 'Changed elsewhere',
    tone: 'danger',
    meaning: 'It has entries that this wallet did not write.',
  },
  'host-differs': {
    name: 'Host differs',
    tone: 'danger',
    meaning: 'Its host has shown another history than this wallet has.',
  },
  'not-reached': {
    name: 'Not reached',
    tone: 'warning',
    meaning: 'The last check got no answer, so Logbook cannot tell whether all is well.',
  },
  unchecked: {
    name: 'Not checked yet',
    tone: 'neutral',
    meaning: 'Logbook has not yet checked what the world sees of it.',
  },
  'dated-ahead': {
    name: 'Dated in the future',
    tone: 'danger',
    meaning: 'Others refuse it, because an entry is dated in the future.',
  },
  deactivated: { name: 'Deactivated', tone: 'neutral', meaning: 'It has been ended for good.' },
};

export function StatusBadge({ status }: { status: Status }): ReactNode {
  const { name, tone } = STATUSES[status];
  return <span className={`badge ${tone}`}>{name}</span>;
}

export function StatusMeaning({ status }: { status: Status }): ReactNode {
  return <p>{STATUSES[status].meaning}</p>;
}
