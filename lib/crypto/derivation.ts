// A stored format, described in docs/key-derivation.md. Any change here locks people out.
import { hkdf } from '@noble/hashes/hkdf.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { mnemonicToSeedWebcrypto } from '@scure/bip39';
import { canonicalJson } from '../data/canonical-json';
import type { JsonValue } from '../data/json';
import { ECDSA_CURVES } from './ecdsa-curves';
import { utf8 } from './encoding';
import { isEcdsa, type KeyType } from './key-types';
import type { KeyBytes } from './multikey';

const LABEL = 'logbook/key-derivation/v1';

export const KEY_ROLES = ['update', 'document', 'witness', 'recovery'] as const;
export type KeyRole = (typeof KEY_ROLES)[number];

export interface KeyPath {
  /** Sets one DID's keys apart from another's. It can be read back from the public history. */
  context: string;
  role: KeyRole;
  type: KeyType;
  /** The number of the entry that first lists the key, or commits to it. */
  entry: number;
  /** The key's place among those of its role and type which that entry introduces. */
  slot: number;
}

/** A recovery phrase, ready to derive keys. */
export interface Seed {
  /** Names the phrase without revealing it. */
  fingerprint: string;
  derive(path: KeyPath): KeyBytes;
}

export async function seedOf(phrase: string): Promise<Seed> {
  const seed = await mnemonicToSeedWebcrypto(phrase);
  const expand = (info: JsonValue, length: number): Uint8Array =>
    hkdf(sha256, seed, utf8(LABEL), utf8(canonicalJson(info)), length);

  return {
    fingerprint: bytesToHex(expand(['fingerprint'], 16)),
    derive({ context, role, type, entry, slot }) {
      const info = ['key', context, role, type, entry, slot];
      // 48 bytes reduce to an ECDSA scalar without bias (FIPS 186-5, A.2.1).
      const bytes = isEcdsa(type)
        ? ECDSA_CURVES[type].utils.randomSecretKey(expand(info, 48))
        : expand(info, 32);
      return { type, bytes: new Uint8Array(bytes) };
    },
  };
}
