import * as v from 'valibot';
import { byIdSchema, idSchema, noFieldsSchema } from '../fields';
import type { AlarmKind, IdentitySummary } from './identities';

export interface WatchView {
  /** `null` until the user has chosen. */
  isOn: boolean | null;
  /** When the watch last got a log from the host. */
  seenAt: number | null;
  /** Its latest looks got none. */
  isFailing: boolean;
}

export interface AlarmView {
  identity: IdentitySummary;
  kind: AlarmKind;
  at: number;
  /** Follows the DID's name. */
  headline: string;
}

export const watchRequests = {
  'watch.get': byIdSchema,
  'watch.set': v.object({ id: idSchema, isOn: v.boolean() }),
  'alarms.list': noFieldsSchema,
  'alarms.notice': noFieldsSchema,
  'alarm.dismiss': byIdSchema,
};

export interface WatchResults {
  'watch.get': WatchView;
  'watch.set': null;
  'alarms.list': AlarmView[];
  /** Works while locked. */
  'alarms.notice': string | null;
  /** Silences it, and answers nothing. */
  'alarm.dismiss': null;
}
