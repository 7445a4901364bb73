import { createPublicKey, sign, verify } from 'node:crypto';
import { base58 } from '@scure/base';
import { prepareDataForSigning, resolveDIDFromLog, signWitnessProofEntry } from 'didwebvh-ts';

export const verifier = {
  async verify(signature, message, publicKey) {
    const jwk = { kty: 'OKP', crv: 'Ed25519', x: Buffer.from(publicKey).toString('base64url') };
    return verify(null, message, createPublicKey({ key: jwk, format: 'jwk' }), signature);
  },
};

export const signerFor = (key) => ({
  getVerificationMethodId: () => key.url,
  async sign({ document, proof }) {
    const message = await prepareDataForSigning(document, proof);
    return { proofValue: `z${base58.encode(sign(null, message, key.privateKey))}` };
  },
});

export const parseLog = (log) =>
  log
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

/** What didwebvh-ts makes of a log. Throws unless it accepts every entry. */
export async function judge(log, witnessFile = '[]') {
  const entries = parseLog(log);
  // Without witnessProofs it would go and fetch them from the DID's host.
  const result = await resolveDIDFromLog(entries, {
    verifier,
    witnessProofs: JSON.parse(witnessFile),
  });
  if (result.meta.error || result.meta.versionId !== entries.at(-1).versionId) {
    throw new Error(`didwebvh-ts refused the log: ${JSON.stringify(result.meta)}`);
  }
  return result;
}

export const theirWitnessProof = (versionId, key) =>
  signWitnessProofEntry({
    versionId,
    witnesses: [{ id: key.did }],
    witnessSignersByDid: { [key.did]: signerFor(key) },
  });
