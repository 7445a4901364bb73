// did:web issuers, their credentials in each envelope and their status lists, made with none of the
// product's code.
import { createHash, sign } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { SDJwtInstance } from '@sd-jwt/core';
import { SignJWT } from 'jose';
import { bob, proofOver } from './forge';
import { memoryHost } from './servers/memory-host';

export const ISSUER = 'did:web:issuer.example';
export const ISSUER_URL = 'https://issuer.example/.well-known/did.json';
export const LIST_URL = 'https://issuer.example/status/1';
export const PAST = '2025-01-01T00:00:00Z';
export const FUTURE = '2999-01-01T00:00:00Z';

export const issuerKey = { ...bob, did: ISSUER, url: `${ISSUER}#key` };

export const documentWith = (method, members = {}) =>
  JSON.stringify({
    id: ISSUER,
    verificationMethod: [{ id: '#key', type: 'Multikey', controller: ISSUER, ...method }],
    assertionMethod: ['#key'],
    ...members,
  });

export const issuerHost = (files = {}) =>
  memoryHost({ [ISSUER_URL]: documentWith({ publicKeyMultibase: bob.multikey }), ...files });

export const credentialWith = (members = {}) => ({
  '@context': ['https://www.w3.org/ns/credentials/v2'],
  type: ['VerifiableCredential'],
  issuer: ISSUER,
  credentialSubject: { name: 'Zoë' },
  ...members,
});

export const presentationOf = (holder, ...verifiableCredential) => ({
  type: ['VerifiablePresentation'],
  holder,
  verifiableCredential,
});

export const withProof = (content, key = issuerKey, options = {}) => ({
  ...content,
  proof: proofOver(content, key, options),
});

export const tokenOf = (payload, key = issuerKey, header = {}) =>
  new SignJWT(payload)
    .setProtectedHeader({ alg: 'EdDSA', kid: key.url, ...header })
    .sign(key.privateKey);

/** Each secures a credential or a presentation. */
export const ENVELOPES = {
  'Data Integrity': async (content, key = issuerKey) => withProof(content, key),
  'a VCDM 2.0 token': (content, key = issuerKey) => tokenOf(content, key),
  'a VCDM 1.1 token': (content, key = issuerKey) =>
    tokenOf({ iss: key.did, ['holder' in content ? 'vp' : 'vc']: content }, key),
  'an SD-JWT': (content, key = issuerKey) =>
    sdJwtOf(content, 'holder' in content ? [] : ['credentialSubject'], key),
};

const signerOf = (key) => (text) =>
  sign(null, Buffer.from(text), key.privateKey).toString('base64url');

export function sdJwtTool(key = issuerKey, holder = key) {
  let salts = 0;
  return new SDJwtInstance({
    signer: signerOf(key),
    signAlg: 'EdDSA',
    kbSigner: signerOf(holder),
    kbSignAlg: 'EdDSA',
    hasher: (data, name) => createHash(name.replace('-', '')).update(data).digest(),
    saltGenerator: () => `salt-of-disclosure-${salts++}`,
  });
}

export const sdJwtOf = (payload, hidden, key = issuerKey) =>
  sdJwtTool(key).issue(payload, Array.isArray(hidden) ? { _sd: hidden } : hidden, {
    header: { typ: 'dc+sd-jwt', kid: key.url },
  });

export const statusAt = (index, members = {}) => ({
  type: 'BitstringStatusListEntry',
  statusPurpose: 'revocation',
  statusListIndex: String(index),
  statusListCredential: LIST_URL,
  ...members,
});

export const packed = (bytes) => gzipSync(bytes).toString('base64url');

/** Only entry 9 is set. */
export const BITS = Buffer.alloc(16_384).fill(0x40, 1, 2);

export const listWith = (subject = {}, members = {}) =>
  credentialWith({
    id: LIST_URL,
    type: ['VerifiableCredential', 'BitstringStatusListCredential'],
    credentialSubject: {
      type: 'BitstringStatusList',
      statusPurpose: 'revocation',
      encodedList: `u${packed(BITS)}`,
      ...subject,
    },
    ...members,
  });

export const asFile = (secured) =>
  typeof secured === 'string' ? secured : JSON.stringify(secured);

/** The codes of a result's warnings, or the code of the refusal. */
export const codesOf = (verifying) =>
  verifying.then(
    ({ warnings }) => warnings.map(({ code }) => code),
    (error) => {
      if (error.name !== 'LogbookError') throw error;
      return error.code;
    },
  );
