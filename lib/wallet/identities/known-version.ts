// A version together with what the entries up to it leave behind. All of it follows from the stored
// entries, so it counts when they do, and goes when they are discarded.
import * as v from 'valibot';
import { publicKeysFor } from '../../did/document/document';
import type { Version } from '../../did/log/version';
import { methodOf } from '../../methods/registry';
import { requireHead } from '../../resolver/history/history';
import { findDerivedKeys } from '../keys/find-keys';
import type { DerivedKey, Keyring } from '../keys/keyring';
import { retiredAfter, retiredByPath } from '../keys/retired-keys';
import { keyStateSchema } from '../keys/key-state';
import { disownedChangesAfter, disownedChangeSchema } from './disowned-changes';
import type { StoredEntry } from './stored-entry';
import { twinDidOf } from './twin';

/** Far more than are ever taken out between two uploads. */
const MAX_REVOKED = 64;

const pastSchema = v.object({
  /** Public keys that stay only so that what they have signed still verifies. */
  retired: v.array(v.string()),
  /** Sign-in keys that were taken out on purpose. Rotated ones go on until the host has their successors. */
  revoked: v.array(v.string()),
  /** Every did:web twin that the DID has had. */
  twins: v.array(v.string()),
  disowned: v.array(disownedChangeSchema),
});

export const knownVersionSchema = v.object({ ...keyStateSchema.entries, past: pastSchema });

export type Past = v.InferOutput<typeof pastSchema>;
export type KnownVersion = v.InferOutput<typeof knownVersionSchema>;

export const NO_PAST: Past = { retired: [], revoked: [], twins: [], disowned: [] };

export function pastAfter(
  past: Past,
  before: Version | undefined,
  after: Version,
  { rotates = false, isDisowned = false }: { rotates?: boolean; isDisowned?: boolean } = {},
): Past {
  const twin = twinDidOf(methodOf(after), after.document);
  const twins = twin === undefined ? past.twins : [...new Set([...past.twins, twin])];
  if (!before) return { ...past, twins };
  const signsIn = publicKeysFor(after.document, 'authentication');
  const gone = rotates ? [] : publicKeysFor(before.document, 'authentication');
  return {
    twins,
    retired: after.isTrusted ? past.retired : retiredAfter(past.retired, before, after),
    revoked: [...past.revoked, ...gone].filter((key) => !signsIn.includes(key)).slice(-MAX_REVOKED),
    disowned: disownedChangesAfter(past.disowned, before, after, isDisowned),
  };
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
