// Proofs on documents and credentials. Logs take only what `readProof` does.
import { sha256, sha384 } from '@noble/hashes/sha2.js';
import { concatBytes } from '@noble/hashes/utils.js';
import { quickCanonicalJson } from '../data/canonical-json';
import { LogbookError } from '../data/error';
import { isJsonObject, isString, type JsonObject, type JsonValue } from '../data/json';
import { mustBe, quote } from '../data/printable';
import { asItWasSigned, CRYPTOSUITE, PROOF_TYPE, type Proof } from './data-integrity';
import { fromMultibase, utf8 } from './encoding';
import { ALGORITHMS, verifyWith, type VerifyingKey } from './verifying-key';

export const RDF_CRYPTOSUITE = 'eddsa-rdfc-2022';
/** The forerunner of that suite, which is a proof's `type`. */
const SIGNATURE_2020 = 'Ed25519Signature2020';

const SUITES = new Map<string, { keys: VerifyingKey['type'][]; lengths: number[]; isRdf?: true }>([
  [CRYPTOSUITE, { keys: ['Ed25519'], lengths: [64] }],
  ['ecdsa-jcs-2019', { keys: ['P-256', 'P-384'], lengths: [64, 96] }],
  [RDF_CRYPTOSUITE, { keys: ['Ed25519'], lengths: [64], isRdf: true }],
  [SIGNATURE_2020, { keys: ['Ed25519'], lengths: [64], isRdf: true }],
]);

export interface DocumentProof extends Proof {
  keyTypes: VerifyingKey['type'][];
  /** It signs the document's statements, and not its JSON. */
  isRdf: boolean;
}

export function readDocumentProof(value: JsonValue): DocumentProof {
  if (!isJsonObject(value)) throw invalidProof('A proof must be a JSON object.');
  const { proofValue, ...options } = value;
  const { type, cryptosuite, verificationMethod, proofPurpose: purpose } = options;
  const name = cryptosuite ?? type;
  if (!isString(name) || name === PROOF_TYPE) throw invalidProof('The proof names no cryptosuite.');
  const suite = SUITES.get(name);
  if (!suite)
    throw new LogbookError(
      'unsupported_feature',
      `Logbook cannot check the proof suite ${quote(name)}.`,
    );
  if (name === SIGNATURE_2020 ? cryptosuite !== undefined : type !== PROOF_TYPE)
    throw invalidProof(mustBe("The proof's type", PROOF_TYPE, type));
  if (!isString(verificationMethod)) throw invalidProof('The proof names no verificationMethod.');
  if (!isString(purpose)) throw invalidProof('The proof has no proofPurpose.');
  const signature = isString(proofValue) ? fromMultibase(proofValue) : undefined;
  if (!signature || !suite.lengths.includes(signature.length)) {
    const lengths = suite.lengths.join(' or ');
    throw invalidProof(`The proofValue is not ${lengths} bytes in base58btc multibase.`);
  }
  return {
    options,
    verificationMethod,
    purpose,
    signature,
    keyTypes: suite.keys,
    isRdf: suite.isRdf ?? false,
  };
}

export async function verifyJcsProof(
  document: JsonObject,
  { options, signature, keyTypes }: DocumentProof,
  key: VerifyingKey,
): Promise<boolean> {
  const signed = asItWasSigned(document, options['@context']);
  if (!signed || !keyTypes.includes(key.type)) return false;
  const hash = key.type === 'P-384' ? sha384 : sha256;
  const digests = [options, signed].map((part) => hash(utf8(quickCanonicalJson(part))));
  return verifyWith(key, ALGORITHMS[key.type][0] ?? '', concatBytes(...digests), signature);
}

function invalidProof(message: string): LogbookError {
  return new LogbookError('invalid_proof', message);
}
