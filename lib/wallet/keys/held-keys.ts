import type { KeyRole } from '../../crypto/derivation';
import type { KeyBytes } from '../../crypto/multikey';
import { usesPreRotation, type Version } from '../../did/log/version';
import { methodOf } from '../../methods/registry';
import { secretOfImported, type Keyring } from './keyring';
import type { KeyState } from './key-state';

/** A key of a DID whose secret the keyring can produce. */
export interface HeldKey {
  publicKey: string;
  role: KeyRole;
  /** The fingerprint of its phrase, or `undefined` for an imported key. */
  phrase: string | undefined;
  secret(): KeyBytes;
}

export function heldKeys(keyring: Keyring, { version, keys }: KeyState): HeldKey[] {
  const derived = keys.flatMap(({ publicKey, phrase, path }): HeldKey[] => {
    const seed = keyring.seedNamed(phrase);
    return seed ? [{ publicKey, role: path.role, phrase, secret: () => seed.derive(path) }] : [];
  });
  const imported = keyring.imported
    .filter(({ identityId }) => identityId === version.scid)
    .map((key): HeldKey => {
      const { publicKey, role } = key;
      return { publicKey, role, phrase: undefined, secret: () => secretOfImported(key) };
    });
  return [...derived, ...imported];
}

/** The keys that may sign the next entry: commitments under pre-rotation, else multikeys. */
export function nextSigners({ control, deactivated }: Version): string[] {
  if (deactivated) return [];
  return usesPreRotation(control) ? control.commitments : control.updateKeys;
}

/** How a key would appear in `nextSigners`. */
export function asNextSigner(version: Version, publicKey: string): string {
  if (!usesPreRotation(version.control)) return publicKey;
  const method = methodOf(version);
  return (
    version.control.commitments.find((mark) => method.commitsTo?.(mark, publicKey)) ??
    method.commitmentTo(publicKey)
  );
}

export function heldSigners(keyring: Keyring, keyState: KeyState): HeldKey[] {
  const allowed = new Set(nextSigners(keyState.version));
  return heldKeys(keyring, keyState).filter(
    ({ publicKey, role }) =>
      role === 'update' && allowed.has(asNextSigner(keyState.version, publicKey)),
  );
}

export function heldRecoveryKeys(keyring: Keyring, keyState: KeyState): HeldKey[] {
  const { version } = keyState;
  return heldKeys(keyring, keyState).filter(
    ({ publicKey, role }) =>
      role === 'recovery' &&
      methodOf(version).commitmentTo(publicKey) === version.control.recoveryCommitment,
  );
}
