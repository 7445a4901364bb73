import * as v from 'valibot';
import { lineSchema, noFieldsSchema } from '../fields';
import { LOCK_MINUTES } from '../options';

export type WalletState =
  { phase: 'new' | 'locked' } | { phase: 'unlocked'; locksAt: number; lockMinutes: number };

/** New keys come from the main phrase. Any other only signs for the keys that it has given. */
export type PhraseStatus = 'main' | 'other' | 'exposed';

export const vaultRequests = {
  'wallet.state': noFieldsSchema,
  'wallet.create': v.object({ password: lineSchema, phrase: lineSchema }),
  'wallet.unlock': v.object({ password: lineSchema }),
  'wallet.lock': noFieldsSchema,
  'wallet.noteUserAction': noFieldsSchema,
  'wallet.setLockTime': v.object({ minutes: v.picklist(LOCK_MINUTES) }),
  'wallet.changePassword': v.object({ password: lineSchema, newPassword: lineSchema }),
  'wallet.reset': noFieldsSchema,
  'phrase.generate': noFieldsSchema,
  'phrase.reveal': v.object({ password: lineSchema }),
};

export interface VaultResults {
  'wallet.state': WalletState;
  'wallet.create': null;
  'wallet.unlock': null;
  'wallet.lock': null;
  /** Puts the lock off. Only input from the user may lead to it, and never a timer or a page. */
  'wallet.noteUserAction': null;
  'wallet.setLockTime': null;
  'wallet.changePassword': null;
  'wallet.reset': null;
  'phrase.generate': string;
  /** The main phrase first. */
  'phrase.reveal': { phrase: string; status: PhraseStatus }[];
}
