import { argon2idAsync } from '@noble/hashes/argon2.js';
import * as v from 'valibot';
import { canonicalJson } from '../data/canonical-json';
import { fromBase64Url, randomBytes, toBase64Url, utf8, type Bytes } from './encoding';
import { multihashOf } from './hash';
import { importSealingKey, seal, unseal } from './sealing';

const COST = { memoryKiB: 64 * 1024, passes: 3, lanes: 1 };

const between = (least: number, most: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most));

/** The cost is bounded when read, so that a doctored file cannot hang or exhaust the browser. */
export const passwordBoxSchema = v.object({
  kdf: v.object({
    name: v.literal('argon2id'),
    memoryKiB: between(8 * 1024, 512 * 1024),
    passes: between(1, 10),
    lanes: between(1, 4),
    salt: v.pipe(v.string(), v.regex(/^[\w-]{21}[AQgw]$/)),
  }),
  sealed: v.string(),
});

/** Bytes sealed under a password, with what it takes to derive the key again. */
export type PasswordBox = v.InferOutput<typeof passwordBoxSchema>;

export async function closeBox(
  content: Bytes,
  password: string,
  binding: string,
): Promise<PasswordBox> {
  const kdf = { name: 'argon2id', ...COST, salt: toBase64Url(randomBytes(16)) } as const;
  return { kdf, sealed: toBase64Url(await seal(await keyFrom(password, kdf), content, binding)) };
}

/** Gives `undefined` for a wrong password or damaged bytes, which cannot be told apart. */
export async function openBox(
  box: PasswordBox,
  password: string,
  binding: string,
): Promise<Bytes | undefined> {
  const sealed = fromBase64Url(box.sealed);
  return sealed && unseal(await keyFrom(password, box.kdf), sealed, binding);
}

/** Stored beside a box. Without it, damage would look like a wrong password. */
export function checksumOfBox(box: PasswordBox): string {
  return multihashOf(canonicalJson(box));
}

async function keyFrom(password: string, kdf: PasswordBox['kdf']): Promise<CryptoKey> {
  // Keyboards spell the same accented letter in different ways.
  const key = await argon2idAsync(utf8(password.normalize('NFKC')), utf8(kdf.salt), {
    m: kdf.memoryKiB,
    t: kdf.passes,
    p: kdf.lanes,
    dkLen: 32,
  });
  return importSealingKey(new Uint8Array(key));
}
