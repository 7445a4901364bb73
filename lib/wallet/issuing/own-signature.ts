import { LogbookError } from '../../data/error';
import { fragmentOf } from '../../did/address/did-url';
import type { DidDocument } from '../../did/document/document';
import { renameDocument, requireKey } from '../../did/document/edits';
import { Judge } from '../../verifier/signers/judge';
import type { SignerSource } from '../../verifier/signers/signer-record';
import { FOR_ASSERTING, judgeStatement } from '../../verifier/statement/judge-statement';
import type { Statement } from '../../verifier/statement/statement';
import type { ListPlace } from '../identities/status-list';

/**
 * Checks that the DID signed something as `issuer`, by a document that the wallet has, with no network.
 * Gives the key.
 */
export async function requireOwnSignature(
  statement: Statement,
  issuer: string,
  document: DidDocument,
  at: number,
): Promise<Pick<ListPlace, 'key' | 'publicKey'>> {
  const resolution = { document: renameDocument(document, issuer), metadata: {}, warnings: [] };
  const source: SignerSource = (did) =>
    did === issuer
      ? Promise.resolve({ resolution })
      : Promise.reject(new LogbookError('wrong_signer', `It is signed by ${did}.`));
  const judge = new Judge(source, { at: new Date(at) });
  const { keyId } = (await judgeStatement(statement, FOR_ASSERTING, judge)).main;
  return {
    key: fragmentOf(keyId),
    publicKey: requireKey(resolution.document, keyId).publicKey ?? '',
  };
}
