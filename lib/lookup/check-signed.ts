// What the command line and the Resolver screen say about a signed document or a token.
import { isBaked } from '../credentials/baked-badge';
import { readSignedFile } from '../credentials/signed-file';
import { codedError, type Problem } from '../data/error';
import type { JsonObject } from '../data/json';
import { parseDidUrl } from '../did/address/did-url';
import { isLocalDid } from '../resolver/did-location';
import { isStatusUnchecked, outcomeOfError } from '../verifier/proof-check';
import { signedOf, type Signature, type Signed } from '../verifier/signature';
import { Judge, type Judging } from '../verifier/signers/judge';
import type { SignerSource } from '../verifier/signers/signer-record';
import { readStatement } from '../verifier/statement/statement';
import { isRevocable } from '../verifier/status/credential-status';
import type { ListSource } from '../verifier/status/status-lists';
import { Verification } from '../verifier/verification';

interface SignatureView extends Omit<Signature, 'warnings'> {
  /** `unconfirmed`: the key is listed as far as is known, but no host or node has said so. */
  keyStatus: 'current' | 'ended' | 'unconfirmed';
}

export type SignedVerdict =
  | (Signed & {
      valid: true;
      outcome: 'verified';
      signers: string[];
      signatures: SignatureView[];
      /** The time that was asked about, if every key could be judged as of it. */
      asOf?: string;
      /** It names a status that was not read, so its issuer may have withdrawn it. */
      isStatusUnchecked: boolean;
      /** Its issuer can revoke it, and their list says that they have not. */
      isKnownUnrevoked: boolean;
      /** The document, or the token's payload. */
      content: JsonObject;
    })
  | { valid: false; outcome: 'invalid' | 'unchecked'; error: Problem; warnings: Problem[] };

const IMAGE_NOT_SIGNED: Problem = {
  code: 'image_not_signed',
  message: 'The credential inside the picture is signed. The picture itself is not.',
};

/** Bad input is reported in the verdict, never thrown. Without `lists`, no status is read. */
export async function checkSigned(
  file: string | Uint8Array,
  source: SignerSource,
  at?: Date,
  lists?: ListSource,
  contexts?: Judging['contexts'],
): Promise<SignedVerdict> {
  try {
    const judge = new Judge(source, { at, contexts });
    const statement = readStatement(readSignedFile(file));
    const verified = await new Verification(judge, lists).whole(statement);
    const [signed, all] = [signedOf(verified), verified.signatures];
    const isUnchecked = isStatusUnchecked(signed.warnings);
    return {
      valid: true,
      outcome: 'verified',
      ...signed,
      signers: all.map(({ did }) => did),
      signatures: all.map(viewOf),
      asOf: hasWarning(signed, 'no_history') ? undefined : at?.toISOString(),
      isStatusUnchecked: isUnchecked,
      isKnownUnrevoked: !isUnchecked && statement.parts.some(isRevocable),
      content: statement.content,
      warnings: [
        ...signed.warnings,
        ...(isBaked(file) ? [IMAGE_NOT_SIGNED] : []),
        ...localCaveats([...judge.signers, ...all.flatMap(({ movedTo }) => movedTo ?? [])]),
      ],
    };
  } catch (cause) {
    const error = codedError(cause);
    return { valid: false, outcome: outcomeOfError(error), error: error.toProblem(), warnings: [] };
  }
}

function viewOf(signature: Signature): SignatureView {
  const { did, keyId, versionId, movedTo, ended } = signature;
  const signer = { did, keyId, versionId, ...(movedTo !== undefined && { movedTo }) };
  if (ended) return { ...signer, keyStatus: 'ended', ended };
  const isUnconfirmed = hasWarning(signature, 'given_log', 'no_node', 'from_watcher');
  return { ...signer, keyStatus: isUnconfirmed ? 'unconfirmed' : 'current' };
}

function hasWarning({ warnings }: Signed, ...codes: string[]): boolean {
  return warnings.some(({ code }) => codes.includes(code));
}

function localCaveats(signers: string[]): Problem[] {
  const message = 'A signer is hosted under .localhost, and resolves on this computer only.';
  const isAnyLocal = signers.some((did) => isLocalDid(parseDidUrl(did)));
  return isAnyLocal ? [{ code: 'local_signer', message }] : [];
}
