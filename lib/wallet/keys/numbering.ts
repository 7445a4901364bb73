import type { Seed } from '../../crypto/derivation';
import type { DidDocument } from '../../did/document/document';
import type { Version } from '../../did/log/version';
import type { NewKeys, KeyAppearance } from './key-paths';
import type { DerivedKey } from './keyring';
import type { KeyState } from './key-state';

/** The new keys of one entry. A recovery's own key has a path apart from the others. */
export interface EntryKeys {
  fresh: NewKeys;
  recoveryKey?: string;
}

/** What one version of a history shows of its keys. */
export interface Search {
  version: Version;
  /** Every key that the version is the first to show, and those of them that are still sought. */
  introduced: KeyAppearance[];
  missing: KeyAppearance[];
  /** The version's own update key, if it is known. */
  updateKey: DerivedKey | undefined;
}

/** How a DID's keys get their paths, so that a restore finds them again. */
export interface KeyNumbering {
  /** For the entry that `signer` signs after `head`. With `recoverySeed`, that is a recovery. */
  keysAfter(head: KeyState, signer: string, recoverySeed: Seed | undefined): EntryKeys;
  /** Keys of these phrases, among which are the missing ones that they derive. */
  candidates(search: Search, seeds: Seed[]): DerivedKey[];
  /** The id of a new key that the user has not named. `stem` is a prefix and eight characters. */
  fragmentFor(stem: string, document: DidDocument): string;
  /** Refuses a document that would hide keys from a restore. */
  requireFindable?(before: KeyState, after: DidDocument, recovers: boolean): void;
  /** The number of the entry that first had the key, if its path tells. */
  entryOf(key: DerivedKey): number | undefined;
}
