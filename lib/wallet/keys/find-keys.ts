import type { Seed } from '../../crypto/derivation';
import { unlessRefused } from '../../data/error';
import { keysOf, type DidDocument } from '../../did/document';
import type { DidMethod } from '../../did/method';
import type { Version } from '../../did/version';
import { methodOf } from '../../methods/registry';
import { contextOf, keyEntryOf, NewKeys, sightingsIn, type Sighting } from './key-paths';
import type { DerivedKey } from './keyring';

/** An operation of a ledger is too small to introduce more keys of one type. */
const SCANNED_SLOTS = 8;
const MAX_SCANNED_ENTRY = 2000;
/** Skipped when the node's update key is not ours, to step over any of ours that have been spent. */
const UNSEEN_ENTRIES = 256;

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
  const isMissing = ({ mark }: Sighting): boolean => wanted.has(mark) && !found.has(mark);
  const seen = new Set<string>();

  for (const version of versions) {
    const introduced = sightingsIn(version).filter(({ mark }) => !seen.has(mark));
    for (const { mark } of introduced) seen.add(mark);
    const missing = introduced.filter(isMissing);
    if (missing.length === 0) continue;
    for (const seed of seeds) {
      const candidates = version.isTrusted
        ? scan(version, seed, missing, keyEntryOf(version))
        : candidatesAt(version, seed, introduced);
      for (const key of candidates) found.set(markOf(key), key);
    }
  }
  return [...found].filter(([mark]) => wanted.has(mark)).map(([, key]) => key);
}

/** Where a DID's key numbering stands after operations that only its node has seen. */
export function keyEntryAfterUnseen(version: Version, seeds: Seed[], atLeast: number): number {
  // Every operation commits to a new update key, so that key is from the newest.
  const updateKey = sightingsIn(version).filter(({ role }) => role === 'update');
  for (const seed of seeds) {
    const [key] = scan(version, seed, updateKey, MAX_SCANNED_ENTRY);
    if (key) return Math.max(atLeast, key.path.entry);
  }
  return atLeast + UNSEEN_ENTRIES;
}

/** The random part of the first entry's context, as key ids carry it on. */
export function noncesIn(document: DidDocument): string[] {
  return [
    ...new Set(
      keysOf(document).flatMap(({ id }) => /-([1-9A-HJ-NP-Za-km-z]{9,11})$/.exec(id)?.[1] ?? []),
    ),
  ];
}

/** As this method would commit to them, even where the user is a DID of another. */
function marksIn(method: DidMethod, user: Version): string[] {
  const plain = [
    ...user.control.updateKeys,
    ...keysOf(user.document).flatMap(({ publicKey }) => publicKey ?? []),
  ];
  return [
    ...sightingsIn(user).map(({ mark }) => mark),
    ...plain.flatMap((key) => unlessRefused(() => method.commitmentTo(key)) ?? []),
  ];
}

function candidatesAt(version: Version, seed: Seed, introduced: Sighting[]): DerivedKey[] {
  const keys = new NewKeys(contextOf(version), keyEntryOf(version));
  return introduced.map(({ role, type }) => keys.next(seed, role, type));
}

/** A node reports no history, so here alone the entry that introduced a key has to be searched for. */
function* scan(
  version: Version,
  seed: Seed,
  sightings: Sighting[],
  lastEntry: number,
): Generator<DerivedKey> {
  const method = methodOf(version);
  const missing = new Map(sightings.map((sighting) => [sighting.mark, sighting]));
  const firstContexts = noncesIn(version.document).map((nonce) => `auth-${nonce}`);
  for (
    let entry = 1;
    entry <= Math.min(lastEntry, MAX_SCANNED_ENTRY) && missing.size > 0;
    entry++
  ) {
    const kinds = new Map(
      [...missing.values()].map((sighting) => [`${sighting.role} ${sighting.type}`, sighting]),
    );
    for (const context of entry === 1 ? firstContexts : [version.scid]) {
      const keys = new NewKeys(context, entry);
      const tries = [...kinds.values()].flatMap((kind) =>
        Array.from({ length: kind.role === 'document' ? SCANNED_SLOTS : 1 }, () => kind),
      );
      yield* tries
        .map(({ role, type }) => keys.next(seed, role, type))
        .filter(({ publicKey }) => missing.delete(method.commitmentTo(publicKey)));
    }
  }
}
