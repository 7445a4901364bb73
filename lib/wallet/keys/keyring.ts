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
import { phrases, type StoredPhrase } from './phrase-records';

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

export type ImportedKey = v.InferOutput<typeof importedKeySchema>;

/** By `<identity>/<public key>`. */
export const importedKeys = new Table('key', importedKeySchema);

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
    // A damaged key of one DID must not stop the others. The wallet's health reports it.
    return Keyring.of(stored, (await records.survey(importedKeys)).values);
  }

  /** Without what is damaged, for showing a DID. Nothing may be signed with it. */
  static async openSound({ records }: Wallet): Promise<Keyring> {
    const [stored, imported] = await Promise.all([
      records.survey(phrases),
      records.survey(importedKeys),
    ]);
    return Keyring.of(stored.values, imported.values);
  }

  static async of(stored: StoredPhrase[], imported: ImportedKey[]): Promise<Keyring> {
    const seeds = await Promise.all(stored.map(({ phrase }) => seedOf(phrase)));
    return new Keyring(stored, seeds, imported);
  }

  /** The phrase that new keys come from. */
  get main(): Seed {
    const seed = this.seeds[this.stored.findIndex(({ isMain }) => isMain)];
    if (seed) return seed;
    throw new LogbookError(
      'key_not_held',
      'This wallet has no main recovery phrase to take new keys from. Choose one in Settings.',
    );
  }

  /** Changes whenever a phrase is marked as exposed. It is empty until one is. */
  get exposure(): string {
    const exposed = this.stored.filter(({ isExposed }) => isExposed);
    return exposed
      .map(({ fingerprint }) => fingerprint)
      .sort()
      .join();
  }

  isStored(fingerprint: string): boolean {
    return this.stored.some((phrase) => phrase.fingerprint === fingerprint);
  }

  isExposed(fingerprint: string): boolean {
    return this.stored.some((phrase) => phrase.isExposed && phrase.fingerprint === fingerprint);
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
