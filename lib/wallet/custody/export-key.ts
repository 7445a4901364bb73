import { privateJwkOf } from '../../crypto/jwk';
import { publicKeyOf } from '../../crypto/key-pair';
import { encodeSecretKey, type KeyBytes } from '../../crypto/multikey';
import { privatePemOf } from '../../crypto/pem';
import { LogbookError } from '../../data/error';
import { didKeyOf } from '../../did/address/did-key';
import { methodOf } from '../../methods/registry';
import type { ExportedKey } from '../../protocol/api/custody';
import type { Params } from '../../protocol/wallet-api';
import { derivedKeysOf, requireIdentity, type Identity } from '../identities/identity';
import { servedCount } from '../identities/published';
import { heldKeys, type HeldKey } from '../keys/held-keys';
import { spellingsIn } from '../keys/key-origin';
import { isBoundToListing } from '../keys/key-paths';
import { Keyring } from '../keys/keyring';
import { openHeader } from '../storage/vault-header';
import type { Wallet } from '../wallet';
import { ownWitnessesAmong } from '../witnessing/witness-keys';

/** The one way in which a private key leaves the wallet. */
export async function exportKey(
  wallet: Wallet,
  request: Params<'key.export'>,
): Promise<ExportedKey> {
  await openHeader(wallet.database, request.password);
  const secret = await findSecret(wallet, request);
  if (!secret) throw new LogbookError('key_not_held', 'The wallet does not hold this key.');
  return {
    publicKeyMultibase: publicKeyOf(secret),
    secretKeyMultibase: encodeSecretKey(secret),
    privateKeyJwk: privateJwkOf(secret),
    privateKeyPem: privatePemOf(secret),
  };
}

async function findSecret(
  wallet: Wallet,
  { id, key, paperPhrase }: Params<'key.export'>,
): Promise<KeyBytes | undefined> {
  const vault = await Keyring.open(wallet);
  if (id === undefined) {
    const [witness] = await ownWitnessesAmong(
      wallet,
      vault,
      (publicKey) => didKeyOf(publicKey) === key,
    );
    return witness && vault.secretOf(witness.key);
  }
  const keyring =
    paperPhrase === undefined ? vault : vault.including(await vault.paperSeed(paperPhrase));
  const identity = await requireIdentity(wallet, id);
  const { version } = identity.head;
  const found = heldKeys(keyring, { version, keys: derivedKeysOf(identity) }).find(
    ({ publicKey }) => spellingsIn(version, publicKey).includes(key),
  );
  if (!found) return undefined;
  requireNoSecondLife(identity, found);

  return found.secret();
}

/**
 * A key of a later entry whose path says nothing of its use. Were that entry lost, the one in its
 * place could take the same key for something else.
 */
function requireNoSecondLife(identity: Identity, { publicKey }: HeldKey): void {
  const { version } = identity.head;
  const key = derivedKeysOf(identity).find((each) => each.publicKey === publicKey);
  if (key?.path.role !== 'document' || isBoundToListing(key)) return;
  if (!methodOf(version).writer?.committedRoles?.includes('document')) return;
  if (version.control.successors.length === 0 || servedCount(identity) >= version.number) return;
  throw new LogbookError(
    'not_published',
    'Publish the DID and check the host first. Until then, a restore could give this key another use.',
  );
}
