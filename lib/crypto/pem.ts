// Writes private keys as PEM. With 32-byte keys the DER has one fixed layout for each type.
import { concatBytes, hexToBytes } from '@noble/hashes/utils.js';
import { base64 } from '@scure/base';
import { ECDSA_CURVES } from './ecdsa-curves';
import { isEcdsa } from './key-types';
import type { KeyBytes } from './multikey';

/** RFC 8410: all that comes before the key. */
const PKCS8_HEADS = {
  Ed25519: '302e020100300506032b657004220420',
  X25519: '302e020100300506032b656e04220420',
};

/** RFC 5915: the version and the key's own header, the curve's name, and the public key's header. */
const SEC1_START = hexToBytes('0201010420');
const SEC1_CURVES = {
  'P-256': hexToBytes('a00a06082a8648ce3d030107'),
  secp256k1: hexToBytes('a00706052b8104000a'),
};
const SEC1_PUBLIC = hexToBytes('a144034200');
const SEQUENCE = 0x30;

/** An ECDSA key is SEC 1 with its public key, the only form that the Swiss e-ID's toolbox reads. */
export function privatePemOf({ type, bytes }: KeyBytes): string {
  if (!isEcdsa(type)) return pem('PRIVATE KEY', concatBytes(hexToBytes(PKCS8_HEADS[type]), bytes));
  const point = ECDSA_CURVES[type].getPublicKey(bytes, false);
  const body = concatBytes(SEC1_START, bytes, SEC1_CURVES[type], SEC1_PUBLIC, point);
  return pem('EC PRIVATE KEY', concatBytes(Uint8Array.of(SEQUENCE, body.length), body));
}

function pem(label: string, der: Uint8Array): string {
  const lines = base64.encode(der).match(/.{1,64}/g) ?? [];
  return [`-----BEGIN ${label}-----`, ...lines, `-----END ${label}-----`, ''].join('\n');
}
