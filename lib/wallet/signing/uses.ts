import { unlessRefused } from '../../data/error';
import type { SigningResults } from '../../protocol/api/signing';
import { soundIdentities, type Identity } from '../identities/identity';
import { Keyring } from '../keys/keyring';
import { assess } from '../status/assess';
import type { Wallet } from '../wallet';
import { DANGERS } from './choices';
import { chooseSignatory } from './choose-signatory';
import type { SigningRequest } from './signing-request';
import { UsableKeys } from './usable-keys';

/** Asks what a real request would, so that the overview promises nothing that would be refused. */
export async function signingUsesOf(
  wallet: Wallet,
  identity: Identity,
): Promise<SigningResults['sign.uses']> {
  const usable = new UsableKeys(await Keyring.openSound(wallet), await soundIdentities(wallet));
  const answers = (request: SigningRequest): boolean =>
    unlessRefused(() => chooseSignatory(wallet, usable, identity, request)) !== undefined;
  return {
    signIn: answers({ method: 'signIn', origin: '', challenge: '', formats: ['jwt'] }),
    documents: answers({ method: 'signJwt', content: {} }),
    isInDanger: assess(identity, usable.keyring, wallet.platform.now()).status in DANGERS,
  };
}
