import { concatBytes } from '@noble/hashes/utils.js';
import { PROOF_TYPE, type ProofOptions } from '../../crypto/data-integrity';
import { RDF_CRYPTOSUITE } from '../../crypto/document-proof';
import { toMultibase } from '../../crypto/encoding';
import type { Signer } from '../../crypto/key-pair';
import type { JsonObject } from '../../data/json';
import { Canonicalizer } from '../../linked-data/canonicalizer';

export type ProofMaker = (
  document: JsonObject,
  options: ProofOptions,
  signer: Signer,
) => JsonObject | Promise<JsonObject>;

/** Makes `eddsa-rdfc-2022` proofs. Those of one batch have the same options, which are worked out once. */
export function rdfProofMaker(): ProofMaker {
  const digests = new Map<string, Uint8Array>();
  return async (document, given, signer) => {
    const options = { type: PROOF_TYPE, cryptosuite: RDF_CRYPTOSUITE, ...given };
    const canonicalizer = new Canonicalizer();
    const { digest } = await canonicalizer.ofDocument(document);
    const name = JSON.stringify([options, document['@context']]);
    const ofOptions = digests.get(name) ?? (await canonicalizer.ofProof(options, document)).digest;
    digests.set(name, ofOptions);
    return { ...options, proofValue: toMultibase(signer.sign(concatBytes(ofOptions, digest))) };
  };
}
