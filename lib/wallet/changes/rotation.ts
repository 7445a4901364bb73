// Rotating costs nothing: a key that may have signed documents stays, unless it must be revoked.
// No browser can know what another has signed with it.
import { distinctKeysOf } from '../../did/document/distinct-keys';
import { leakedPublicKeysIn } from '../../did/document/private-parts';
import { methodOf } from '../../methods/registry';
import { heldKeys } from '../keys/held-keys';
import { originOfKey } from '../keys/key-origin';
import type { Authorization } from './authorization';

export type KeyOutcome = 'stays' | 'replaced' | 'retired' | 'removed';

/** By public key, for the keys of the document that the wallet holds. */
export function keyOutcomesIn({ keyring, head, seeds }: Authorization): Map<string, KeyOutcome> {
  const { version } = head;
  // Where the document lists the update keys, they change with the rest of the control.
  const held = heldKeys(keyring, head).filter(
    ({ role }) => role === 'document' || !methodOf(version).capabilities.authenticationUpdates,
  );
  const leaked = leakedPublicKeysIn(version.document);
  // One key can stand under several ids, each with uses of its own.
  const signingKeys = distinctKeysOf(version.document)
    .filter(({ relationships }) => relationships.includes('assertionMethod'))
    .map(({ publicKey }) => publicKey);

  function fateOf(publicKey: string): KeyOutcome {
    // A recovery answers a theft, and must fit the whole document into one operation.
    const isRevoked =
      seeds.recovery !== undefined ||
      leaked.includes(publicKey) ||
      originOfKey(publicKey, head, keyring).isExposed;
    if (head.past.retired.includes(publicKey)) return isRevoked ? 'removed' : 'stays';
    return isRevoked || !signingKeys.includes(publicKey) ? 'replaced' : 'retired';
  }

  return new Map(
    distinctKeysOf(version.document).flatMap(({ publicKey = '' }) =>
      held.some((key) => key.publicKey === publicKey)
        ? [[publicKey, fateOf(publicKey)] as const]
        : [],
    ),
  );
}
