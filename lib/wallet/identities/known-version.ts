// A version together with what the entries up to it leave behind. All of it follows from the stored
// entries, so it counts when they do, and goes when they are discarded.
import * as v from 'valibot';
import { isString } from '../../data/json';
import { MAX_MOVES } from '../../data/limits';
import { wholeNumberSchema } from '../../data/schema';
import { publicKeysFor, type DidDocument } from '../../did/document/document';
import { emptyDocument, renameDocument } from '../../did/document/edits';
import type { Version } from '../../did/log/version';
import { methodOf } from '../../methods/registry';
import { requireHead } from '../../resolver/history/history';
import { findDerivedKeys } from '../keys/find-keys';
import { keyStateSchema } from '../keys/key-state';
import type { DerivedKey, Keyring } from '../keys/keyring';
import { retiredAfter, retiredByPath } from '../keys/retired-keys';
import {
  disownedChangesAfter,
  disownedChangeSchema,
  type DisownedChange,
} from './disowned-changes';
import { colleaguesKeysIn, personSchema, turnOf } from './people';
import type { StoredEntry } from './stored-entry';
import { twinDidOf } from './twin';

/** Far more than are ever taken out between two uploads. */
const MAX_REVOKED = 64;

const moveSchema = v.object({
  /** The name that the DID left, and whether it had a did:web twin there. */
  from: v.string(),
  hadTwin: v.boolean(),
  /** Of the entry that left it. */
  number: wholeNumberSchema,
  versionId: v.string(),
});

const pastSchema = v.object({
  /** Public keys that stay only so that what they have signed still verifies. */
  retired: v.array(v.string()),
  /** Sign-in keys that were taken out on purpose. Rotated ones go on until the host has their successors. */
  revoked: v.array(v.string()),
  /** Every did:web twin that the DID has had. */
  twins: v.array(v.string()),
  disowned: v.array(disownedChangeSchema),
  /** The owner's moves away from addresses that the DID has not returned to, the oldest first. */
  moves: v.optional(v.array(moveSchema), []),
  people: v.optional(v.array(personSchema), []),
});

export const knownVersionSchema = v.object({ ...keyStateSchema.entries, past: pastSchema });

export type Move = v.InferOutput<typeof moveSchema>;
export type Past = v.InferOutput<typeof pastSchema>;
export type KnownVersion = v.InferOutput<typeof knownVersionSchema>;

export const NO_PAST: Past = {
  retired: [],
  revoked: [],
  twins: [],
  disowned: [],
  moves: [],
  people: [],
};

export function pastAfter(
  past: Past,
  before: Version | undefined,
  after: Version,
  { rotates = false, isDisowned = false }: { rotates?: boolean; isDisowned?: boolean } = {},
): Past {
  const twin = twinDidOf(methodOf(after), after.document);
  const twins = twin === undefined ? past.twins : [...new Set([...past.twins, twin])];
  const turn = turnOf(past.people, before, after, isDisowned);
  if (!before) return { ...past, twins, people: turn.people };
  const signsIn = publicKeysFor(after.document, 'authentication');
  const gone = rotates ? [] : publicKeysFor(before.document, 'authentication');
  const disowned = disownedChangesAfter(past.disowned, before, after, isDisowned);
  return {
    twins,
    people: turn.people,
    retired: after.isTrusted
      ? past.retired
      : retiredAfter(past.retired, before, after, colleaguesKeysIn(turn)),
    revoked: [...past.revoked, ...gone].filter((key) => !signsIn.includes(key)).slice(-MAX_REVOKED),
    disowned,
    moves: movesAfter(past, before, after, ownersDidOf(after, disowned)),
  };
}

/** The DID as it is named at its owner's address. A move that was disowned does not change that. */
export function ownersDidOf({ document }: Version, disowned: DisownedChange[]): string {
  const left = disowned.find(({ part }) => part === 'address')?.before?.did;
  return isString(left) ? left : document.id;
}

function movesAfter(past: Past, before: Version, after: Version, to: string): Move[] {
  const from = ownersDidOf(before, past.disowned);
  if (from === to) return past.moves;
  const hadTwin = twinDidOf(methodOf(before), before.document) !== undefined;
  const { number, versionId } = after;
  const others = past.moves.filter((move) => move.from !== to);
  return [...others, { from, hadTwin, number, versionId }].slice(-MAX_MOVES);
}

export interface KnownLog {
  versions: Version[];
  log: StoredEntry[];
  /** The versionIds of entries that the owner has disowned. */
  disowned: string[];
  keyring: Keyring;
  /** Keys that were found before, perhaps with a phrase that is not at hand now. */
  knownKeys: DerivedKey[];
}

/** Gives a log's versions by their numbers. Each is worked out once. */
export function knownVersionsOf({
  versions,
  log,
  disowned,
  keyring,
  knownKeys,
}: KnownLog): (number: number) => KnownVersion {
  const isDisowned = new Set(disowned);
  const pasts: Past[] = [];
  const keys = [...knownKeys];
  const found = new Map<number, KnownVersion>();

  function workOut(number: number): KnownVersion {
    const history = versions.slice(0, number);
    const version = requireHead({ versions: history, warnings: [] });
    for (const each of history.slice(pasts.length)) {
      const index = pasts.length;
      pasts.push(
        pastAfter(pasts.at(-1) ?? NO_PAST, versions[index - 1], each, {
          rotates: log[index]?.signedHere?.rotates,
          isDisowned: isDisowned.has(each.versionId),
        }),
      );
    }
    const keyState = { version, keys: findDerivedKeys(history, keyring.seeds, keys) };
    // Looking for the keys of a node's state is slow, so what is found is not looked for again.
    keys.push(...keyState.keys);
    const past = pasts[number - 1] ?? NO_PAST;
    const hasGaps = history.some(({ isTrusted }) => isTrusted);
    return {
      ...keyState,
      past: hasGaps ? { ...past, retired: retiredByPath(keyState, past.retired) } : past,
    };
  }

  return (number) => {
    const known = found.get(number) ?? workOut(number);
    found.set(number, known);
    return known;
  };
}

/** The twin that an address of the DID is to serve. One that a move left behind lasts while the DID has any. */
export function twinAt({ version, past }: KnownVersion, did: string): DidDocument | undefined {
  const method = methodOf(version);
  const { twin } = method.hosting ?? {};
  const move = past.moves.find(({ from }) => from === did);
  if (!twin || twinDidOf(method, version.document) === undefined || move?.hadTwin === false)
    return undefined;
  const document = move ? renameDocument(version.document, did) : version.document;
  // did:web has no way to say "deactivated", so the twin is left with no keys instead.
  return version.deactivated ? emptyDocument(twin.didOf(document.id)) : twin.documentOf(document);
}
