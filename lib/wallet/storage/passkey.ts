// The vault key under a passkey: a stored format, described in docs/stored-formats.md. It is a
// record of its own, so that nothing which happens to it can harm the password's copy.
import * as v from 'valibot';
import type { Bytes } from '../../crypto/encoding';
import { closePasskeyBox, openPasskeyBox } from '../../crypto/passkey-box';
import { checksumOfBox } from '../../crypto/password-box';
import { LogbookError } from '../../data/error';
import {
  passkeyHandleSchema,
  type PasskeyHandle,
  type PasskeyState,
} from '../../protocol/api/passkey';
import type { Store } from './store';
import { PlainTable, type Change } from './table';
import { requireHeader } from './vault-header';

const ID = 'wallet';

const passkeys = new PlainTable(
  'passkey',
  v.variant('standing', [
    v.object({
      standing: v.literal('ready'),
      handle: passkeyHandleSchema,
      addedAt: v.number(),
      box: v.string(),
    }),
    v.object({ standing: v.literal('outdated') }),
  ]),
);

interface NewPasskey {
  handle: PasskeyHandle;
  secret: Bytes;
  repeatedSecret: Bytes;
}

export async function passkeyState({ records }: Store): Promise<PasskeyState> {
  const stored = await records.getPlain(passkeys, ID);
  if (!stored) return { status: (await records.has(passkeys, ID)) ? 'damaged' : 'none' };
  if (stored.standing === 'outdated') return { status: 'outdated' };
  return { status: 'ready', handle: stored.handle, addedAt: stored.addedAt };
}

/** Nothing is saved until the passkey's second answer has opened what its first one closed. */
export async function savePasskey(
  store: Store,
  vaultKey: Bytes,
  { handle, secret, repeatedSecret }: NewPasskey,
): Promise<Change> {
  const binding = await bindingOf(store);
  const box = await closePasskeyBox(vaultKey, secret, binding);
  if (!(await openPasskeyBox(box, repeatedSecret, binding))) {
    throw new LogbookError(
      'passkey_unsuitable',
      'That passkey gave two different answers, so it could not unlock the wallet, and was not added. Try another device.',
    );
  }
  return passkeys.put(ID, { standing: 'ready', handle, addedAt: store.platform.now(), box });
}

/** Gives the vault key. */
export async function openPasskey(store: Store, secret: Bytes): Promise<Bytes> {
  const binding = await bindingOf(store);
  const stored = await store.records.getPlain(passkeys, ID);
  if (stored?.standing !== 'ready')
    throw new LogbookError('no_passkey', 'No passkey unlocks this wallet now. Use the password.');
  const vaultKey = await openPasskeyBox(stored.box, secret, binding);
  if (!vaultKey) {
    throw new LogbookError(
      'passkey_mismatch',
      'The passkey answered, but did not open the wallet. Nothing is lost: unlock with the password, then remove the passkey in Settings and add it again.',
    );
  }
  return vaultKey;
}

/** Erases the copy of a key that is being replaced, and leaves a note so that the user is told. */
export async function outdatePasskey(store: Store): Promise<Change[]> {
  const exists = await store.records.has(passkeys, ID);
  return exists ? [passkeys.put(ID, { standing: 'outdated' })] : [];
}

export function deletePasskey(): Change {
  return passkeys.delete(ID);
}

/** A new vault key has a new header, so a box never yields a key that the records have left. */
async function bindingOf({ database }: Store): Promise<string> {
  return checksumOfBox(await requireHeader(database));
}
