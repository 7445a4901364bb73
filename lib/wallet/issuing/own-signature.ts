import { LogbookError } from '../../data/error';
import { fragmentOf } from '../../did/address/did-url';
import { renameDocument } from '../../did/document/edits';
import type { Version } from '../../did/log/version';
import { Judge } from '../../verifier/signers/judge';
import type { SignerSource } from '../../verifier/signers/signer-record';
import { FOR_ASSERTING, judgeStatement } from '../../verifier/statement/judge-statement';
import type { Statement } from '../../verifier/statement/statement';

/**
 * Checks that the DID signed something as `issuer`, by the wallet's own copy of a version, with no network.
 * Gives the fragment of the key.
 */
export async function requireOwnSignature(
  statement: Statement,
  issuer: string,
  { document }: Version,
  at: number,
): Promise<string> {
  const resolution = { document: renameDocument(document, issuer), metadata: {}, warnings: [] };
  const source: SignerSource = (did) =>
    did === issuer
      ? Promise.resolve({ resolution })
      : Promise.reject(new LogbookError('wrong_signer', `It is signed by ${did}.`));
  const judge = new Judge(source, { at: new Date(at) });
  return fragmentOf((await judgeStatement(statement, FOR_ASSERTING, judge)).main.keyId);
}
