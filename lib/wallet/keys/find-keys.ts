import type { Seed } from '../../crypto/derivation';
import { unlessRefused } from '../../data/error';
import { keysOf } from '../../did/document/document';
import type { Version } from '../../did/log/version';
import type { DidMethod } from '../../did/method/method';
import { methodOf } from '../../methods/registry';
import { numberingOf } from './choose-numbering';
import { allJoinKeysOf } from './join-paths';
import { keyAppearancesIn, type KeyAppearance } from './key-paths';
import type { DerivedKey } from './keyring';

/**
 * The keys of the last version that these phrases derive. Each is looked for only at the entry
 * that introduced it. `known` holds what was found for the first of `versions`, when they do not
 * start at the beginning.
 */
export function findDerivedKeys(
  versions: Version[],
  seeds: Seed[],
  known: DerivedKey[] = [],
): DerivedKey[] {
  return findKeysUsedBy(versions.slice(-1), versions, seeds, known);
}

/** The keys that `versions` introduced and one of `users` still has. */
export function findKeysUsedBy(
  users: Version[],
  versions: Version[],
  seeds: Seed[],
  known: DerivedKey[] = [],
): DerivedKey[] {
  if (!versions[0]) return [];
  const method = methodOf(versions[0]);
  const markOf = ({ publicKey }: DerivedKey): string => method.commitmentTo(publicKey);
  const wanted = new Set(users.flatMap((user) => marksIn(method, user)));
  const found = new Map(known.map((key) => [markOf(key), key]));
  const isMissing = ({ mark }: KeyAppearance): boolean => wanted.has(mark) && !found.has(mark);
  const seen = new Set<string>();
  let hasTriedJoinKeys = false;
  for (const version of versions) {
    const introduced = keyAppearancesIn(version).filter(({ mark }) => !seen.has(mark));
    for (const { mark } of introduced) seen.add(mark);
    const missing = introduced.filter(isMissing);
    if (missing.length === 0) continue;
    const updateKey = found.get(version.control.commitments[0] ?? '');
    const search = { version, introduced, missing, updateKey };
    for (const key of numberingOf(version).candidates(search, seeds)) found.set(markOf(key), key);
    // These are the same at every entry.
    if (hasTriedJoinKeys || version.number === 1 || !missing.some(isMissing)) continue;
    const joinKeys = allJoinKeysOf(seeds, version);
    for (const key of joinKeys) found.set(markOf(key), key);
    hasTriedJoinKeys = joinKeys.length > 0;
  }
  return [...found].filter(([mark]) => wanted.has(mark)).map(([, key]) => key);
}

/** As this method would commit to them, even where the user is a DID of another. */
function marksIn(method: DidMethod, user: Version): string[] {
  const plain = [
    ...user.control.updateKeys,
    ...keysOf(user.document).flatMap(({ publicKey }) => publicKey ?? []),
  ];
  return [
    ...keyAppearancesIn(user).map(({ mark }) => mark),
    ...plain.flatMap((key) => unlessRefused(() => method.commitmentTo(key)) ?? []),
  ];
}
