// How the records of versions 1 and 2 become today's, in a database or a backup. Described in
// docs/stored-formats.md.
import * as v from 'valibot';
import { MAX_ENTRIES } from '../../data/limits';
import { wholeNumberSchema } from '../../data/schema';
import { methodOf } from '../../methods/registry';
import { lastSeenSchema } from '../../resolver/history/last-seen';
import { credentials, WHOLE_FILE } from '../credentials/credentials';
import {
  addressIn,
  addressUrlOf,
  linkageSchema,
  NO_HOST_FACTS,
  type Address,
} from '../identities/address';
import { identities, newIdentity, type Identity } from '../identities/identity';
import { NO_PAST, type KnownVersion } from '../identities/known-version';
import { entryId, storedEntries, storedEntrySchema } from '../identities/stored-entry';
import { declaredKeySchema } from '../keys/key-origin';
import { keyStateSchema, type KeyState } from '../keys/key-state';
import { phrases, withMain, type StoredPhrase } from '../keys/phrase-records';
import { LAST_SEEN_ID, lastSeen } from '../resolver/seen-versions';
import { Table } from '../storage/table';

/** Keys and values as in the database, with the values in the clear. */
export type PlainRecords = Map<string, unknown>;

const earlierIdentitySchema = v.object({
  id: v.string(),
  name: v.string(),
  head: keyStateSchema,
  draft: v.nullable(v.object({ settled: v.nullable(keyStateSchema), isShared: v.boolean() })),
  paperPhrase: v.nullable(v.string()),
  released: wholeNumberSchema,
  hosted: wholeNumberSchema,
  announced: v.nullable(v.string()),
  declaredKeys: v.optional(v.array(declaredKeySchema), []),
  superseded: v.optional(v.array(v.string()), []),
  withdrawnFiles: v.optional(v.array(v.string()), []),
  isContested: v.optional(v.boolean(), false),
  watch: v.nullish(v.object({ isOn: v.boolean() })),
  keyLife: v.optional(v.object({ steppingDown: v.array(v.string()) })),
  linkage: v.nullish(v.object({ origin: v.string(), ...linkageSchema.entries })),
});

/** By SCID. */
export const earlierLastSeen = new Table('seen', lastSeenSchema);

type EarlierIdentity = v.InferOutput<typeof earlierIdentitySchema>;

const earlierCredentialSchema = v.object({ credentialId: v.string(), isPublished: v.boolean() });

/**
 * The records that differ. One that is not in shape is left as it is, and so counts as damaged.
 * What follows from a DID's log is left empty, for the caller to work out.
 */
export function upgradedRecords(records: PlainRecords, version: number): PlainRecords {
  const upgraded: PlainRecords = new Map();
  if (version === 1)
    for (const phrase of phrasesFromVersion1(valuesIn(records, phrases.keyOf(''), phrases.schema)))
      upgraded.set(phrases.keyOf(phrase.fingerprint), phrase);

  const prefix = earlierLastSeen.keyOf('');
  const seen = [...records].filter(
    ([key, value]) => key.startsWith(prefix) && v.is(lastSeenSchema, value),
  );
  if (seen.length > 0)
    upgraded.set(
      lastSeen.keyOf(LAST_SEEN_ID),
      seen.map(([key, value]) => [key.slice(prefix.length), value]),
    );

  for (const earlier of valuesIn(records, identities.keyOf(''), earlierIdentitySchema)) {
    const { id, head, hosted, keyLife } = earlier;
    const held = valuesIn(records, credentials.keyOf(`${id}/`), earlierCredentialSchema);
    upgraded.set(identities.keyOf(id), identityFrom(earlier, held));
    // Sign-in keys were stepping down only where the entries that the host lacks had rotated them.
    if ((keyLife?.steppingDown.length ?? 0) === 0) continue;
    for (let number = hosted + 1; number <= Math.min(head.version.number, MAX_ENTRIES); number++) {
      const key = storedEntries.keyOf(entryId(id, number));
      const entry = v.safeParse(storedEntrySchema, records.get(key));
      if (entry.success) upgraded.set(key, { ...entry.output, signedHere: { rotates: true } });
    }
  }
  return upgraded;
}

/** In version 1, the main phrase was the oldest that had not been exposed. */
function phrasesFromVersion1(stored: StoredPhrase[]): StoredPhrase[] {
  const main = stored
    .toSorted((left, right) => left.addedAt - right.addedAt)
    .find(({ isExposed }) => !isExposed);
  return withMain(stored, main?.fingerprint);
}

function identityFrom(
  earlier: EarlierIdentity,
  held: v.InferOutput<typeof earlierCredentialSchema>[],
): Identity {
  const { name, head, draft, paperPhrase, announced, declaredKeys, superseded } = earlier;
  const known = (keyState: KeyState): KnownVersion => ({ ...keyState, past: NO_PAST });
  const wasWithdrawn = earlier.withdrawnFiles.includes('whois');
  const choices = held
    .filter(({ isPublished }) => isPublished || wasWithdrawn)
    .map(({ credentialId, isPublished }) => [credentialId, isPublished] as const);
  return {
    ...newIdentity(name, known(head)),
    draft: draft && { ...draft, settled: draft.settled && known(draft.settled) },
    paperPhrase,
    announced,
    declaredKeys,
    released: { downloaded: earlier.released, uploaded: 0 },
    hosts: { ...NO_HOST_FACTS, superseded, addresses: [siteFrom(earlier)] },
    whois: Object.fromEntries([
      ...choices,
      ...(wasWithdrawn ? [[WHOLE_FILE, false] as const] : []),
    ]),
    isWatched: earlier.watch?.isOn ?? null,
  };
}

/** The last check is not carried over, since it did not look for all that one does now. */
function siteFrom({ head, draft, hosted, isContested, linkage }: EarlierIdentity): Address {
  const { version } = draft?.settled ?? head;
  const url = addressUrlOf(methodOf(version), version.document.id);
  const counts = { entries: hosted, shared: hosted, witnessed: hosted };
  const unnamed = { at: 0, since: 0, times: 1, mark: '', versionId: '' };
  return {
    ...addressIn(NO_HOST_FACTS, url),
    newest: hosted,
    // What the host had beyond the wallet's entries was not kept, and the next look finds it again.
    shownLog:
      hosted > 0 || isContested
        ? { ...counts, ...unnamed, defect: isContested ? 'broken' : null }
        : null,
    linkage:
      linkage && url.startsWith(`${linkage.origin}/`)
        ? { neighbours: linkage.neighbours, expiresAt: linkage.expiresAt }
        : null,
  };
}

export function valuesIn<Value>(
  records: PlainRecords,
  prefix: string,
  schema: v.GenericSchema<unknown, Value>,
): Value[] {
  return [...records].flatMap(([key, value]) => {
    const parsed = key.startsWith(prefix) ? v.safeParse(schema, value) : undefined;
    return parsed?.success ? [parsed.output] : [];
  });
}
