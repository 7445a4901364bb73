import * as v from 'valibot';
import { unlessRefused } from '../../data/error';
import { didKeyOf } from '../../did/address/did-key';
import type { Version } from '../../did/log/version';
import { methodOf } from '../../methods/registry';
import { asNextSigner } from './held-keys';
import { allJoinKeysOf } from './join-paths';
import type { KeyState } from './key-state';
import type { Keyring } from './keyring';
import { witnessKeysOf } from './witness-paths';

export const declaredKeySchema = v.object({
  /** As the DID spells the key. */
  mark: v.string(),
  /** `Keyring.exposure` at the time. What was said before an exposure is asked again after it. */
  exposure: v.string(),
});

/** A key that the user has added as someone else's, or has chosen to keep. */
export type DeclaredKey = v.InferOutput<typeof declaredKeySchema>;

export type KeyOrigin =
  | { kind: 'phrase'; fingerprint: string; isExposed: boolean }
  | { kind: 'imported'; isExposed: boolean }
  /** Of these two, the wallet cannot tell whether they are exposed. */
  | { kind: 'outside' | 'unknown'; isExposed?: undefined };

/** Where a key of a DID came from. `mark` is the key itself, its did:key, or a commitment to it. */
export function originOfKey(
  mark: string,
  { version, keys }: KeyState,
  keyring: Keyring,
  declared: DeclaredKey[] = [],
): KeyOrigin {
  const isKey = ({ publicKey }: { publicKey: string }): boolean =>
    spellingsIn(version, publicKey).includes(mark);
  const fromPhrase = (fingerprint: string): KeyOrigin => ({
    kind: 'phrase',
    fingerprint,
    isExposed: keyring.isExposed(fingerprint),
  });

  const phrase =
    keys.find(isKey)?.phrase ??
    keyring.stored.find(({ exposedKeys = [] }) =>
      exposedKeys.some((publicKey) => isKey({ publicKey })),
    )?.fingerprint;
  const imported = keyring.imported.filter(isKey);
  if (imported.some(({ isExposed }) => isExposed)) return { kind: 'imported', isExposed: true };
  if (phrase !== undefined) return fromPhrase(phrase);
  if (imported.length > 0) return { kind: 'imported', isExposed: false };
  const witness =
    keyring.seeds.flatMap(witnessKeysOf).find(isKey) ??
    allJoinKeysOf(keyring.seeds, version).find(isKey);
  if (witness) return fromPhrase(witness.phrase);
  return { kind: declared.some((key) => key.mark === mark) ? 'outside' : 'unknown' };
}

/** Telling whose an unknown key is spells dozens of keys, and each spelling takes a hash. */
const spellings = new WeakMap<Version, Map<string, readonly string[]>>();

export function spellingsIn(version: Version, publicKey: string): readonly string[] {
  const byKey = spellings.get(version) ?? new Map<string, readonly string[]>();
  const spelled = byKey.get(publicKey) ?? spell(version, publicKey);
  spellings.set(version, byKey.set(publicKey, spelled));
  return spelled;
}

function spell(version: Version, publicKey: string): string[] {
  const committed = unlessRefused(() => [
    methodOf(version).commitmentTo(publicKey),
    asNextSigner(version, publicKey),
  ]);
  return [publicKey, didKeyOf(publicKey), ...(committed ?? [])];
}
