import type { Network } from '../resolver/options';
import { Judge } from './signers/judge';
import { signersOnNetwork } from './signers/signer-source';

/**
 * The name that a DID has now, by the word of its own address and of each that it has moved to.
 * Rejects with a coded error if one of them is gone, or has another history.
 */
export function followMoves(did: string, network: Network = {}): Promise<string> {
  return new Judge(signersOnNetwork(network)).presentNameOf(did);
}
