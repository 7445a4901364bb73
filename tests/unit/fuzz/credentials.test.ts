// Changed inputs are signed afresh, so that they reach the readers behind the signature check.
import { createPublicKey, generateKeyPairSync, sign } from 'node:crypto';
import { base58 } from '@scure/base';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { envelopeOf, readCredentialFile } from '../../../lib/credentials/forms';
import { resolve, verifyDocument, verifyJwt } from '../../../lib/index';
import { unpackBitstring } from '../../../lib/verifier/status/bitstring';
import { checkWhois } from '../../../lib/lookup/whois';
import { bob, dave } from '../../support/forge';
import {
  BITS,
  credentialWith,
  documentWith,
  FUTURE,
  ISSUER,
  ISSUER_URL,
  issuerHost,
  issuerKey,
  LIST_URL,
  listWith,
  packed,
  PAST,
  presentationOf,
  sdJwtOf,
  sdJwtTool,
  statusAt,
  tokenOf,
  withProof,
} from '../../support/issuer';
import { fuzz, mutatedJson, mutatedText } from '../../support/mutations';

const isCoded = (read) => async (input) => {
  try {
    await read(input);
  } catch (error) {
    if (error.name !== 'LogbookError') throw error;
    expect(error.message.length).toBeLessThan(2000);
  }
};

const encode = (value) => Buffer.from(JSON.stringify(value ?? null)).toString('base64url');
const header = { alg: 'EdDSA', kid: issuerKey.url, typ: 'vc+jwt' };
function signed(payload, head = header) {
  const text = `${encode(head)}.${encode(payload)}`;
  return `${text}.${sign(null, Buffer.from(text), bob.privateKey).toString('base64url')}`;
}

const jwks = [
  createPublicKey(bob.privateKey),
  generateKeyPairSync('ec', { namedCurve: 'P-384' }).publicKey,
  generateKeyPairSync('rsa', { modulusLength: 2048 }).publicKey,
].map((key) => key.export({ format: 'jwk' }));
const credential = credentialWith({
  validFrom: PAST,
  expirationDate: '2999-01-01T00:00:00',
  credentialStatus: statusAt(8, { statusSize: 1 }),
});
const host = issuerHost({ [LIST_URL]: signed(listWith()) });

test('a credential or a presentation, and its header', () => {
  const vp = presentationOf(ISSUER, envelopeOf(signed(credential)), withProof(credential));
  const samples = [credential, { iss: ISSUER, vc: credential }, { iss: ISSUER, vp }];
  return fuzz(
    300,
    mutatedJson(samples.map((payload) => [payload, header])),
    isCoded(([payload, head]) => verifyJwt(signed(payload, head), host)),
  );
});

test('a status list', () =>
  fuzz(
    200,
    mutatedJson([listWith()]),
    isCoded((list) => verifyJwt(signed(credential), issuerHost({ [LIST_URL]: signed(list) }))),
  ));

test('a packed bitstring', () =>
  fuzz(
    200,
    mutatedText([packed(BITS)]),
    isCoded((text) => unpackBitstring(text, 'gzip', () => undefined)),
  ));

test('a verification method', () => {
  const methods = [
    ...jwks.map((publicKeyJwk) => ({ publicKeyJwk, revoked: FUTURE })),
    { publicKeyMultibase: bob.multikey, expires: FUTURE },
    { type: 'Ed25519VerificationKey2018', publicKeyBase58: base58.encode(Buffer.alloc(32, 7)) },
    { type: 'EcdsaSecp256k1VerificationKey2019', publicKeyHex: `02${'11'.repeat(32)}` },
  ];
  const algorithms = fc.constantFrom('EdDSA', 'ES384', 'ES256K', 'RS256', 'PS256');
  return fuzz(
    400,
    fc.tuple(mutatedJson(methods), algorithms),
    isCoded(([method, alg]) =>
      verifyJwt(
        signed({ iss: ISSUER }, { alg }),
        issuerHost({ [ISSUER_URL]: documentWith(method) }),
      ),
    ),
  );
});

test('a did:jwk or a did:key', () => {
  const didsOf = (jwk) => [
    `did:jwk:${encode(jwk)}`,
    `did:key:z${base58.encode(Buffer.concat([Buffer.from('d1d603', 'hex'), Buffer.from(JSON.stringify(jwk).slice(0, 1000))]))}`,
  ];
  const dids = fc.oneof(
    mutatedJson(jwks).map(didsOf),
    mutatedText(jwks.flatMap(didsOf)).map((did) => [did]),
  );
  return fuzz(200, dids, async (list) => {
    for (const did of list) {
      const { didDocument, didResolutionMetadata } = await resolve(did, host);
      expect(didDocument?.id ?? didResolutionMetadata.error).toBeTypeOf('string');
    }
  });
});

test('an ecdsa-jcs-2019 proof', () =>
  fuzz(
    150,
    mutatedJson([
      withProof(credential, issuerKey, { cryptosuite: 'ecdsa-jcs-2019', created: PAST }),
    ]),
    isCoded((document) => verifyDocument(document, host)),
  ));

test('an SD-JWT', async () => {
  const issued = await sdJwtOf(
    { iss: ISSUER, vct: 'a', cnf: { jwk: jwks[0] }, list: [1, 2], part: { name: 'Zoë' } },
    { _sd: ['part'], part: { _sd: ['name'] }, list: { _sd: [0] } },
  );
  const bound = await sdJwtTool().present(
    issued,
    { part: true },
    { kb: { payload: { iat: 1, aud: 'a', nonce: 'n' } } },
  );
  const [jwt, ...disclosures] = issued.split('~').slice(0, -1);
  const parts = [jwt.split('.')[1], ...disclosures].map((part) =>
    JSON.parse(Buffer.from(part, 'base64url')),
  );
  const rebuilt = mutatedJson([parts]).map(([payload, ...rest]) =>
    [signed(payload), ...rest.map(encode), ''].join('~'),
  );
  await fuzz(400, fc.oneof(mutatedText([issued, bound]), rebuilt), async (text) => {
    await isCoded(readCredentialFile)(text);
    await isCoded((each) => verifyJwt(each, host))(text);
  });
});

test('a whois', async () => {
  const vp = presentationOf(
    ISSUER,
    await tokenOf({ iss: dave.did, sub: ISSUER, vc: {} }, dave),
    withProof(credential),
  );
  const files = fc.oneof(
    mutatedJson([{ iss: ISSUER, vp }]).map((each) => signed(each)),
    mutatedText([signed(vp), JSON.stringify(withProof(vp))]),
  );
  await fuzz(
    200,
    files,
    isCoded((file) => checkWhois(Buffer.from(file), { id: ISSUER }, host)),
  );
});
