// A retired key stays under `assertionMethod` only so that what it has signed still verifies.
import { fragmentOf } from '../../did/address/did-url';
import { distinctKeysOf } from '../../did/document/distinct-keys';
import type { DocumentKey } from '../../did/document/document';
import type { Version } from '../../did/log/version';
import { methodOf } from '../../methods/registry';
import type { KeyState } from './key-state';

/** Starts the id of a key that takes over the signing of documents, so that the log alone tells. */
export const SUCCESSOR_PREFIX = 'sign-';

/** The keys that are retired in `after`, given those that were in the version before it. A rotation
 * leaves `colleaguesKeys` alone. */
export function retiredAfter(
  retired: string[],
  before: Version,
  after: Version,
  colleaguesKeys: string[],
): string[] {
  const had = new Set(distinctKeysOf(before.document).map(({ publicKey }) => publicKey));
  const isNew = ({ publicKey }: DocumentKey): boolean => !had.has(publicKey);
  return retiredIn(
    after,
    retired,
    (later, key) => isNew(later) && !isNew(key) && !colleaguesKeys.includes(key.publicKey ?? ''),
  );
}

/** A node shows a state and no history, so there only the keys' paths tell which came later. */
export function retiredByPath({ version, keys }: KeyState, retired: string[]): string[] {
  const entryOf = ({ publicKey }: DocumentKey): number =>
    keys.find((key) => key.publicKey === publicKey)?.path.entry ?? 0;
  return retiredIn(version, retired, (later, key) => entryOf(later) > entryOf(key));
}

function retiredIn(
  version: Version,
  retired: string[],
  isNewer: (later: DocumentKey, key: DocumentKey) => boolean,
): string[] {
  const signing = distinctKeysOf(version.document).filter(({ relationships }) =>
    relationships.includes('assertionMethod'),
  );
  // Where ids are fixed by an earlier commitment, only the order tells: a successor takes its key's place.
  const hasFixedIds =
    version.control.successors.length > 0 &&
    methodOf(version).writer?.committedRoles?.includes('document');
  const succeeds = (later: DocumentKey, key: DocumentKey): boolean =>
    later.type === key.type &&
    isNewer(later, key) &&
    (hasFixedIds
      ? signing.indexOf(later) < signing.indexOf(key)
      : fragmentOf(later.id).startsWith(SUCCESSOR_PREFIX));
  return signing
    .filter(
      (key) =>
        key.relationships.length === 1 &&
        (retired.includes(key.publicKey ?? '') || signing.some((later) => succeeds(later, key))),
    )
    .flatMap(({ publicKey }) => publicKey ?? []);
}
