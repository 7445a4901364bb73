import type { Bytes } from './encoding';

/** Whether other checks are started along with this one, as for the entries of a log. */
export type Company = 'alone' | 'in bulk';

export type EcdsaCurve = 'P-256' | 'P-384' | 'secp256k1';
export type PointForm = 'compressed' | 'uncompressed';

/** What verifying spends its time on, or its start. `#engine` is the platform's fastest. */
export interface Engine {
  /** The caller has refused points of small order, on which engines differ. */
  verifyEd25519(key: Bytes, message: Bytes, signature: Bytes, company: Company): Promise<boolean>;
  /** SHA-256 of the text in UTF-8. */
  hash(text: string): Uint8Array;
  /** The digests of `start` with each of two endings. `start` is hashed only once. */
  hashBoth(start: string, first: string, second: string): [Uint8Array, Uint8Array];
  /** Takes a SEC 1 point in either form. `undefined` if it is none, or not on the curve. */
  convertPoint(curve: EcdsaCurve, point: Uint8Array, form: PointForm): Bytes | undefined;
}
