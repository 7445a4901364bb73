// The keys of a DID whose node shows its state and no history, so that entry numbers cannot be read
// off a log. Each key counts on from the one that signs for it, and each recovery starts the count
// again in a new context. Short of an imported signer, no spent key can then come back.
// A stored format, described in docs/key-derivation.md.
import type { Seed } from '../../crypto/derivation';
import { hashJson } from '../../crypto/hash';
import { LogbookError } from '../../data/error';
import { quote } from '../../data/printable';
import { fragmentOf } from '../../did/address/did-url';
import { keysOf, type DidDocument } from '../../did/document/document';
import { RELATIONSHIPS, type Relationship } from '../../did/document/relationships';
import type { Version } from '../../did/log/version';
import { methodOf } from '../../methods/registry';
import { BY_ENTRY } from './entry-numbering';
import { isBoundToListing, NewKeys, type KeyAppearance } from './key-paths';
import type { DerivedKey } from './keyring';
import type { EntryKeys, KeyNumbering, Search } from './numbering';
import type { KeyState } from './key-state';

const LAST_ENTRY = 500;
/** An operation is too small to introduce more keys of one type. */
const DOCUMENT_SLOTS = 8;

/** How far every set of uses is tried when the update key, which bounds the search, is not found. */
const ENTRIES_FOR_ANY_USES = 20;

const ID_WITH_NONCE = /^(?:auth|assert|(?:key|sign)-\w{8})-([1-9A-HJ-NP-Za-km-z]{11})$/;

export const BY_SIGNER: KeyNumbering = {
  keysAfter,
  // A first operation that was seen, and not only reported, is numbered as a log's first entry is.
  candidates: (search, seeds) =>
    search.version.isTrusted || search.version.number > 1
      ? scanForKeys(search, seeds)
      : BY_ENTRY.candidates(search, seeds),
  // A node keeps no history, so key ids carry on the nonce by which a restore finds the first keys.
  fragmentFor: (stem, document) => [stem, ...noncesIn(document).slice(0, 1)].join('-'),
  requireFindable(before, after, recovers) {
    requireNonceKept(before.version.document, after, recovers);
    requireIdsKept(before, after);
  },
  entryOf: () => undefined,
};

/** The random part of the first entry's context, as key ids carry it on. */
function noncesIn(document: DidDocument): string[] {
  const found = keysOf(document).flatMap(({ id }) => ID_WITH_NONCE.exec(fragmentOf(id))?.[1] ?? []);
  return [...new Set(found)];
}

function keysAfter(
  { version, keys: known }: KeyState,
  signer: string,
  recoverySeed: Seed | undefined,
): EntryKeys {
  const last =
    known.find(({ publicKey }) => publicKey === signer)?.path.entry ?? numberOfImported(signer);
  if (last >= LAST_ENTRY) {
    throw new LogbookError(
      'too_large',
      `A restore could not find keys after ${LAST_ENTRY} operations of this kind. ${recoverySeed ? 'Create a new DID.' : 'Recover the DID, which starts the count again.'}`,
    );
  }
  const { scid, control } = version;
  if (!recoverySeed)
    return { fresh: new NewKeys(contextAfterRecovery(scid, control.recoveryCommitment), last + 1) };

  const method = methodOf(version);
  const { publicKey } = new NewKeys(scid, last + 1).next(
    recoverySeed,
    'recovery',
    method.updateKeyType,
  );
  return {
    fresh: new NewKeys(contextAfterRecovery(scid, method.commitmentTo(publicKey)), 1),
    recoveryKey: publicKey,
  };
}

function scanForKeys({ version, missing: wanted, updateKey }: Search, seeds: Seed[]): DerivedKey[] {
  const method = methodOf(version);
  const found: DerivedKey[] = [];
  let missing = wanted;
  const tryKeys = (keys: DerivedKey[]): void => {
    for (const key of keys) {
      const mark = method.commitmentTo(key.publicKey);
      if (missing.some((appearance) => appearance.mark === mark)) found.push(key);
      missing = missing.filter((appearance) => appearance.mark !== mark);
    }
  };
  // Every operation brings a new update key, so no key of the document is newer than that.
  const newest = (): number | undefined =>
    (updateKey ?? found.find(({ path }) => path.role === 'update'))?.path.entry;

  for (let entry = 1; entry <= LAST_ENTRY; entry++) {
    const sought = missing.filter(
      ({ role }) => role !== 'document' || entry <= (newest() ?? entry),
    );
    if (sought.length === 0) break;
    const kinds = new Map(sought.map((kind) => [`${kind.role} ${kind.type}`, kind]));
    tryKeys([...kinds.values()].flatMap((kind) => candidates(version, seeds, kind, entry)));
    tryKeys(sought.flatMap((appearance) => listedCandidates(version, seeds, appearance, entry)));
  }
  // A node does not show what a key's uses were when it was made.
  for (let entry = newest() ?? ENTRIES_FOR_ANY_USES; entry > 0 && missing.length > 0; entry--) {
    tryKeys(
      missing
        .flatMap(withAnyUses)
        .flatMap((appearance) => listedCandidates(version, seeds, appearance, entry)),
    );
  }
  return found;
}

function listedCandidates(
  { scid, control }: Version,
  seeds: Seed[],
  { type, listing }: KeyAppearance,
  entry: number,
): DerivedKey[] {
  const keys = new NewKeys(contextAfterRecovery(scid, control.recoveryCommitment), entry);
  return listing ? seeds.map((seed) => keys.listedAs(seed, type, listing)) : [];
}

function withAnyUses({ listing, ...appearance }: KeyAppearance): KeyAppearance[] {
  if (!listing) return [];
  return RELATIONSHIPS.reduce<Relationship[][]>(
    (sets, use) => [...sets, ...sets.map((set) => [...set, use])],
    [[]],
  ).map((relationships) => ({ ...appearance, listing: { ...listing, relationships } }));
}

function candidates(
  version: Version,
  seeds: Seed[],
  { role, type }: KeyAppearance,
  entry: number,
): DerivedKey[] {
  const { scid, control, document } = version;
  const contexts = [
    role === 'recovery' ? scid : contextAfterRecovery(scid, control.recoveryCommitment),
    ...(entry === 1 ? noncesIn(document).map((nonce) => `auth-${nonce}`) : []),
  ];
  const length = role === 'document' ? DOCUMENT_SLOTS : 1;
  return seeds.flatMap((seed) =>
    contexts.flatMap((context) => {
      const keys = new NewKeys(context, entry);
      return Array.from({ length }, () => keys.next(seed, role, type));
    }),
  );
}

/** From 100 to 355: clear of the usual count, and likely clear of any earlier imported signer's. */
function numberOfImported(publicKey: string): number {
  return 100 + (hashJson(publicKey)[0] ?? 0);
}

function contextAfterRecovery(scid: string, recoveryCommitment: string | null): string {
  return `${scid}:${recoveryCommitment ?? ''}`;
}

/** Until the first recovery, the nonce is all that leads from the short form to the recovery key. */
function requireNonceKept(before: DidDocument, after: DidDocument, recovers: boolean): void {
  const nonces = noncesIn(before);
  const lookalike = noncesIn(after).find((found) => !nonces.includes(found));
  if (lookalike !== undefined) {
    throw new LogbookError(
      'invalid_change',
      `A restore would take the ending -${lookalike} for one of its own. Choose a longer or shorter id.`,
    );
  }
  const [nonce] = nonces;
  if (recovers || nonce === undefined) return;
  if (noncesIn(after).includes(nonce)) return;
  throw new LogbookError(
    'invalid_change',
    `A restore finds the recovery key by the ending -${nonce}, so one key id must keep it. First add a key and leave its id empty.`,
  );
}

/** A node does not show what a key's id was when it was made, and a restore needs that. */
function requireIdsKept({ version, keys }: KeyState, after: DidDocument): void {
  const listed = keysOf(after);
  for (const { id, publicKey } of keysOf(version.document)) {
    const ids = listed.filter((key) => key.publicKey === publicKey).map((key) => key.id);
    const isBound = keys.some((key) => key.publicKey === publicKey && isBoundToListing(key));
    if (isBound && ids.length > 0 && !ids.includes(id)) {
      throw new LogbookError(
        'invalid_change',
        `A restore finds the key ${quote(`#${fragmentOf(id)}`)} by its id. To have another id, add a new key.`,
      );
    }
  }
}
