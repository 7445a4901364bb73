import { createProof } from '../../crypto/data-integrity';
import { signerOf } from '../../crypto/key-pair';
import type { JsonObject } from '../../data/json';
import { fragmentOf } from '../../did/address/did-url';
import type { ProofForm } from '../../protocol/api/issuing';
import { requireSettled, type Identity } from '../identities/identity';
import type { ListPlace } from '../identities/status-list';
import type { Keyring } from '../keys/keyring';
import { rdfProofMaker } from './rdf-proof';
import { tokenOf } from './signatures';
import { UsableKeys, type UsableKey } from './usable-keys';

/** Signs as one issuer with one key, in one form. The same content always gives the same text. */
export type Securer = (content: JsonObject, created?: string) => Promise<string>;

/** The keys of the DID's newest version that sign in this form, exposed ones too. */
export function issuingKeysOf(identity: Identity, keyring: Keyring, form: ProofForm): UsableKey[] {
  return new UsableKeys(keyring, [identity])
    .heldKeysFor(requireSettled(identity), 'assertionMethod')
    .filter(({ makesProofs }) => makesProofs || form === 'jwt');
}

export function securerFor(
  identity: Identity,
  key: UsableKey,
  { issuer, form }: ListPlace,
): Securer {
  const verificationMethod = `${issuer}#${fragmentOf(key.id)}`;
  const [secret, { version }] = [key.secret(), requireSettled(identity)];
  const signer = signerOf(secret);
  const makeProof = form === 'rdf' ? rdfProofMaker() : createProof;
  return async (content, created) => {
    if (form === 'jwt') {
      const signatory = {
        did: issuer,
        version,
        key: { ...key, id: verificationMethod, secret: () => secret },
      };
      return tokenOf({ ...content, iss: issuer }, signatory, 'vc+jwt');
    }
    const options = {
      verificationMethod,
      proofPurpose: 'assertionMethod',
      ...(created && { created }),
    };
    const proof = await makeProof(content, options, signer);
    return `${JSON.stringify({ ...content, proof }, null, 2)}\n`;
  };
}
