import { privateJwkOf } from '../../crypto/jwk';
import { publicKeyOf } from '../../crypto/key-pair';
import { encodeSecretKey, type KeyBytes } from '../../crypto/multikey';
import { LogbookError } from '../../data/error';
import { didKeyOf } from '../../did/did-key';
import { methodOf } from '../../methods/registry';
import type { ExportedKey } from '../../protocol/api/custody';
import type { Params } from '../../protocol/wallet-api';
import { derivedKeysOf, requireIdentity } from '../identities/identity';
import { asNextSigner, heldKeys } from '../keys/held-keys';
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
  return heldKeys(keyring, { version, keys: derivedKeysOf(identity) })
    .find(({ publicKey }) =>
      [
        publicKey,
        asNextSigner(version, publicKey),
        methodOf(version).commitmentTo(publicKey),
      ].includes(key),
    )
    ?.secret();
}
