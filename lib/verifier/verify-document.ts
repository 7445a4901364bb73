import type { JsonObject } from '../data/json';
import { toJsonObject } from '../data/parse-json';
import type { Judging } from './signers/judge';
import { signedOf, type Signed } from './signature';
import { readStatement } from './statement/statement';
import { Verification } from './verification';

/** It names a credential's issuer or a presentation's holder; otherwise, whoever signed last. */
export interface DocumentSigners extends Signed {
  /** Everyone who signed, in the order of the proofs. */
  signers: string[];
}

/** Checks every proof of a document, or rejects with a coded error. */
export async function verifyDocument(
  document: JsonObject,
  judging: Judging = {},
): Promise<DocumentSigners> {
  const verified = await Verification.of(judging).whole(readStatement(toJsonObject(document)));
  return { ...signedOf(verified), signers: verified.signatures.map(({ did }) => did) };
}
