import * as v from 'valibot';
import { KEY_ROLES, seedOf, type KeyPath, type Seed } from '../../crypto/derivation';
import { KEY_TYPES } from '../../crypto/key-types';
import { decodeSecretKey, type KeyBytes } from '../../crypto/multikey';
import { readPhrase } from '../../crypto/phrase';
import { LogbookError } from '../../data/error';
import { wholeNumberSchema } from '../../data/schema';
import { damage } from '../storage/records';
import { Table, type Change } from '../storage/table';
import type { Wallet } from '../wallet';

const phraseSchema = v.object({
  fingerprint: v.string(),
  phrase: v.string(),
  addedAt: v.number(),
  /** An exposed phrase is kept to sign its keys away, and gives no new ones. */
  isExposed: v.boolean(),
  /** Its keys that some DID was using when it was exposed, whichever DID they were made for. */
  exposedKeys: v.optional(v.array(v.string())),
});

const importedKeySchema = v.object({
  identityId: v.string(),
  publicKey: v.string(),
  secretKey: v.string(),
  role: v.picklist(KEY_ROLES),
  isExposed: v.boolean(),
});

/** Says how to derive a key again. It holds no secret. */
export interface DerivedKey {
  publicKey: string;
  /** The phrase's fingerprint. */
  phrase: string;
  path: KeyPath;
}

export const derivedKeySchema: v.GenericSchema<DerivedKey> = v.object({
  publicKey: v.string(),
  phrase: v.string(),
  path: v.object({
    context: v.string(),
    role: v.picklist(KEY_ROLES),
    type: v.picklist(KEY_TYPES),
    entry: wholeNumberSchema,
    slot: wholeNumberSchema,
  }),
});

export type StoredPhrase = v.InferOutput<typeof phraseSchema>;
export type ImportedKey = v.InferOutput<typeof importedKeySchema>;

export const phrases = new Table('phrase', phraseSchema);
/** By `<identity>/<public key>`. */
export const importedKeys = new Table('key', importedKeySchema);

export async function phraseRecordOf(typed: string, addedAt: number): Promise<StoredPhrase> {
  const phrase = readPhrase(typed);
  return { fingerprint: (await seedOf(phrase)).fingerprint, phrase, addedAt, isExposed: false };
}

export function savePhrase(phrase: StoredPhrase): Change {
  return phrases.put(phrase.fingerprint, phrase);
}

export function saveImportedKey(key: ImportedKey): Change {
  return importedKeys.put(`${key.identityId}/${key.publicKey}`, key);
}

/** The secrets at hand for one operation: the vault's, and any paper phrase typed for it. */
export class Keyring {
  private constructor(
    readonly stored: StoredPhrase[],
    readonly seeds: Seed[],
    readonly imported: ImportedKey[],
  ) {}

  static async open({ records }: Wallet): Promise<Keyring> {
    const stored = await records.list(phrases);
    if (stored.length === 0) throw damage('the recovery phrase');
    return Keyring.of(
      stored, // A damaged key of one DID must not stop the others. The wallet's health reports it.
      (await records.survey(importedKeys)).values,
    );
  }

  static async of(stored: StoredPhrase[], imported: ImportedKey[]): Promise<Keyring> {
    const oldestFirst = stored.toSorted((left, right) => left.addedAt - right.addedAt);
    const seeds = await Promise.all(oldestFirst.map(({ phrase }) => seedOf(phrase)));
    return new Keyring(oldestFirst, seeds, imported);
  }

  /** The phrase that new keys come from: the oldest that has not been exposed. */
  get main(): Seed {
    const seed = this.seeds[this.stored.findIndex(({ isExposed }) => !isExposed)];
    if (seed) return seed;
    throw new LogbookError(
      'key_not_held',
      'Every phrase of this wallet is exposed. Make a new one first.',
    );
  }

  /** Later than every stored phrase whatever the clock says, so that the main one stays the oldest. */
  timeForNewPhrase(now: number): number {
    return Math.max(now, ...this.stored.map(({ addedAt }) => addedAt + 1));
  }

  isStored(fingerprint: string): boolean {
    return this.stored.some((phrase) => phrase.fingerprint === fingerprint);
  }

  isExposed({ phrase, publicKey }: { phrase: string | undefined; publicKey: string }): boolean {
    if (phrase === undefined)
      return this.imported.some((key) => key.isExposed && key.publicKey === publicKey);
    return this.stored.some(({ fingerprint, isExposed }) => isExposed && fingerprint === phrase);
  }

  seedNamed(fingerprint: string): Seed | undefined {
    return this.seeds.find((seed) => seed.fingerprint === fingerprint);
  }

  secretOf({ phrase, path }: DerivedKey): KeyBytes {
    const seed = this.seedNamed(phrase);
    if (!seed)
      throw new LogbookError('key_not_held', 'The phrase of this key is not in the wallet.');
    return seed.derive(path);
  }

  async paperSeed(typed: string): Promise<Seed> {
    const seed = await seedOf(readPhrase(typed));
    if (this.isStored(seed.fingerprint)) {
      throw new LogbookError(
        'invalid_phrase',
        "That is this wallet's own recovery phrase. A paper phrase is a second, separate one.",
      );
    }
    return seed;
  }

  including(seed: Seed): Keyring {
    if (this.seedNamed(seed.fingerprint)) return this;
    return new Keyring(this.stored, [...this.seeds, seed], this.imported);
  }

  /** Without any phrase that was only typed. */
  storedOnly(): Keyring {
    return new Keyring(this.stored, this.seeds.slice(0, this.stored.length), this.imported);
  }

  withImported(keys: ImportedKey[]): Keyring {
    return new Keyring(this.stored, this.seeds, [...this.imported, ...keys]);
  }
}

export function secretOfImported({ secretKey }: ImportedKey): KeyBytes {
  const secret = decodeSecretKey(secretKey);
  if (!secret) throw damage('an imported key');
  return secret;
}
