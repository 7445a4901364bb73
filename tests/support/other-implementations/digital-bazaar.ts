// Digital Bazaar's eddsa-jcs-2022, as an independent signer and judge.
import { DataIntegrityProof } from '@digitalbazaar/data-integrity';
import * as Multikey from '@digitalbazaar/ed25519-multikey';
import {
  createSignCryptosuite,
  createVerifyCryptosuite,
} from '@digitalbazaar/eddsa-jcs-2022-cryptosuite';
import jsigs from 'jsonld-signatures';

const purposeFor = (signIn, controller?) =>
  signIn
    ? new jsigs.purposes.AuthenticationProofPurpose({ ...signIn, controller })
    : new jsigs.purposes.AssertionProofPurpose({ controller });

const loaderFor = (didDocument) => async (url) => {
  const method = didDocument.verificationMethod.find(({ id }) => id === url);
  if (!method) throw new Error(`Nothing is known of ${url}.`);
  return {
    documentUrl: url,
    document: { '@context': 'https://w3id.org/security/multikey/v1', ...method },
  };
};

/** How many of the document's proofs verify against the DID document. */
export async function theirVerify(signed, didDocument, signIn?) {
  const { results = [] } = await jsigs.verify(structuredClone(signed), {
    suite: new DataIntegrityProof({ cryptosuite: createVerifyCryptosuite() }),
    purpose: purposeFor(signIn, didDocument),
    documentLoader: loaderFor(didDocument),
  });
  return results.filter(({ verified }) => verified).length;
}

export async function theirSign(document, key, keyId, { signIn, proof } = {}) {
  const pair = await Multikey.from({
    id: keyId,
    controller: keyId.split('#')[0],
    publicKeyMultibase: key.multikey,
    secretKeyMultibase: key.secretMultikey,
  });
  const suite = new DataIntegrityProof({
    signer: pair.signer(),
    cryptosuite: createSignCryptosuite(),
  });
  if (proof) suite.proof = proof;
  return jsigs.sign(structuredClone(document), {
    suite,
    purpose: purposeFor(signIn),
    documentLoader: loaderFor({ verificationMethod: [] }),
  });
}
