import * as v from 'valibot';
import { seedOf } from '../../crypto/derivation';
import { readPhrase } from '../../crypto/phrase';
import type { PhraseStatus } from '../../protocol/api/vault';
import { Table, type Change } from '../storage/table';

const phraseSchema = v.object({
  fingerprint: v.string(),
  phrase: v.string(),
  addedAt: v.number(),
  /** New keys come from it. At most one phrase is, and never an exposed one. */
  isMain: v.optional(v.boolean(), false),
  /** An exposed phrase is kept to sign its keys away, and gives no new ones. */
  isExposed: v.boolean(),
  /** It was marked by itself, and not along with all that the vault held. */
  isExposedAlone: v.optional(v.boolean()),
  /** Its keys that some DID was using when it was exposed, whichever DID they were made for. */
  exposedKeys: v.optional(v.array(v.string())),
});

export type StoredPhrase = v.InferOutput<typeof phraseSchema>;

export const phrases = new Table('phrase', phraseSchema);

export async function phraseRecordOf(typed: string, addedAt: number): Promise<StoredPhrase> {
  const phrase = readPhrase(typed);
  return {
    fingerprint: (await seedOf(phrase)).fingerprint,
    phrase,
    addedAt,
    isMain: false,
    isExposed: false,
  };
}

export function savePhrase(phrase: StoredPhrase): Change {
  return phrases.put(phrase.fingerprint, phrase);
}

export function withMain(stored: StoredPhrase[], main: string | undefined): StoredPhrase[] {
  return stored.map((phrase) => ({ ...phrase, isMain: phrase.fingerprint === main }));
}

export function mainFirst(stored: StoredPhrase[]): StoredPhrase[] {
  return stored.toSorted(
    (left, right) => Number(right.isMain) - Number(left.isMain) || left.addedAt - right.addedAt,
  );
}

export function statusOfPhrase({ isMain, isExposed }: StoredPhrase): PhraseStatus {
  if (isExposed) return 'exposed';
  return isMain ? 'main' : 'other';
}
