import { FORMATS } from '../../lib/did/log/version';
import { fullWallet } from './full-wallet';

export const WRITABLE_FORMATS = FORMATS.filter((format) => format !== 'did:tdw:0.4');

/** The full wallet, with a DID of each writable format added and rotated twice. */
export async function walletOfEveryFormat() {
  const full = await fullWallet();
  const byFormat = {};
  for (const [index, format] of WRITABLE_FORMATS.entries()) {
    const id = await full.wallet.create({ name: format, format, address: `f${index}.example` });
    // A Sidetree DID takes no second operation until a node shows the first.
    for (let round = 0; round < 2 && format !== 'sidetree'; round++)
      await full.wallet.change(id, { type: 'rotateKeys' });
    byFormat[format] = id;
  }
  return { ...full, byFormat };
}
