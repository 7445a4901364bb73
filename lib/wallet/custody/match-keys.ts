import { publicKeyOf } from '../../crypto/key-pair';
import { encodeSecretKey } from '../../crypto/multikey';
import { distinctKeysOf } from '../../did/document/distinct-keys';
import { readKeyFile } from '../../did/key-file';
import type { Version } from '../../did/log/version';
import { methodOf } from '../../methods/registry';
import type { ImportPreview } from '../../protocol/api/custody';
import { asNextSigner, heldKeys, nextSigners } from '../keys/held-keys';
import { originOfKey, spellingsIn } from '../keys/key-origin';
import { keyUsesOf, nameOfUse } from '../keys/key-uses';
import type { ImportedKey, Keyring } from '../keys/keyring';
import type { KeyState } from '../keys/key-state';

export function matchKeys(
  version: Version,
  file: string,
): { matched: ImportedKey[]; unmatched: string[] } {
  const secrets = file.trim() === '' ? [] : readKeyFile(file);
  const signers = new Set(nextSigners(version));
  const listed = new Set(distinctKeysOf(version.document).map(({ publicKey }) => publicKey));
  const matched: ImportedKey[] = [];
  const unmatched = new Set<string>();
  for (const secret of secrets) {
    const publicKey = publicKeyOf(secret);
    // A key with both roles keeps only the stronger one, so it never signs for a page.
    const mark = methodOf(version).commitmentTo(publicKey);
    const updates =
      signers.has(asNextSigner(version, publicKey)) || version.control.successors.includes(mark);
    const role = updates
      ? 'update'
      : mark === version.control.recoveryCommitment
        ? 'recovery'
        : listed.has(publicKey) && 'document';
    if (matched.some((key) => key.publicKey === publicKey)) continue;
    if (role)
      matched.push({
        identityId: version.scid,
        publicKey,
        secretKey: encodeSecretKey(secret),
        role,
        isExposed: false,
      });
    else unmatched.add(publicKey);
  }
  return { matched, unmatched: [...unmatched] };
}

export function keySourcesOf(head: KeyState, keyring: Keyring): ImportPreview['keys'] {
  const held = heldKeys(keyring, head).flatMap(({ publicKey }) =>
    spellingsIn(head.version, publicKey),
  );
  const sourceOf = (mark: string): ImportPreview['keys'][number]['source'] => {
    if (!held.includes(mark)) return null;
    const origin = originOfKey(mark, head, keyring);
    if (origin.kind !== 'phrase') return 'imported';
    return keyring.isStored(origin.fingerprint) ? 'phrase' : 'paper';
  };
  return keyUsesOf(head.version)
    .filter(({ role }) => role !== 'successor')
    .map((use) => ({ label: nameOfUse(use, head.version), source: sourceOf(use.mark) }));
}
