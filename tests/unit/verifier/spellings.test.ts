import { createPublicKey, generateKeyPairSync, sign } from 'node:crypto';
import { DataIntegrityProof } from '@digitalbazaar/data-integrity';
import { createSignCryptosuite } from '@digitalbazaar/ecdsa-jcs-2019-cryptosuite';
import * as EcdsaMultikey from '@digitalbazaar/ecdsa-multikey';
import { base58 } from '@scure/base';
import canonicalize from 'canonicalize';
import jsigs from 'jsonld-signatures';
import { describe, expect, test } from 'vitest';
import { resolve, verifyDocument, verifyHistory, verifyJwt } from '../../../lib/index';
import { checkSigned } from '../../../lib/lookup/check-signed';
import { signersOnNetwork } from '../../../lib/verifier/signers/signer-source';
import { checkWhois } from '../../../lib/lookup/whois';
import { bob, carol, dave, forgeLog } from '../../support/forge';
import {
  codesOf,
  credentialWith,
  documentWith,
  FUTURE,
  ISSUER,
  ISSUER_URL,
  issuerHost,
  issuerKey,
  PAST,
  presentationOf,
  sdJwtOf,
  sdJwtTool,
  tokenOf,
  withProof,
} from '../../support/issuer';
import { memoryHost } from '../../support/servers/memory-host';
import { signerAt } from '../../support/signer';

const publicJwk = ({ privateKey }) => createPublicKey(privateKey).export({ format: 'jwk' });
const encode = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');
const multikey = (code, bytes) =>
  `z${base58.encode(Buffer.concat([Buffer.from(code, 'hex'), bytes]))}`;
const hostWith = (method, members?) => issuerHost({ [ISSUER_URL]: documentWith(method, members) });

const rsa = generateKeyPairSync('rsa', { modulusLength: 2048 });
const [p256, p384] = ['P-256', 'P-384'].map((namedCurve) =>
  generateKeyPairSync('ec', { namedCurve }),
);
const raw = Buffer.from(publicJwk(bob).x, 'base64url');
const bobs = { publicKeyMultibase: bob.multikey };
const token = await tokenOf({ iss: ISSUER });

/** For what jose refuses to sign. */
function signedByHand(alg, { privateKey }) {
  const signed = `${encode({ alg, kid: issuerKey.url })}.${encode({ iss: ISSUER })}`;
  return `${signed}.${sign('sha256', Buffer.from(signed), privateKey).toString('base64url')}`;
}

describe.each([
  ['RS256', rsa],
  ['PS256', rsa],
  ['ES384', p384],
  ['ES256', p256],
  ['EdDSA', bob],
])("jose's %s", (alg, key) => {
  const jwk = publicJwk(key);
  const jcs = multikey('d1d603', Buffer.from(canonicalize(jwk)));
  test.each([
    ['did:web', ISSUER, 'key'],
    ['did:jwk', `did:jwk:${encode(jwk)}`, '0'],
    ['did:key', `did:key:${jcs}`, jcs],
  ])('by a %s', async (_, iss, fragment) => {
    const host = hostWith({ publicKeyJwk: jwk });
    const signed = await tokenOf({ iss }, key, { alg, kid: `${iss}#${fragment}` });
    expect(await verifyJwt(signed, host)).toMatchObject({ did: iss, warnings: [] });
    const changed = signed
      .split('.')
      .with(1, encode({ iss, more: 1 }))
      .join('.');
    expect(await codesOf(verifyJwt(changed, host))).toBe('invalid_signature');
  });
});

test('an RSA did:key', async () => {
  const id = multikey('8524', rsa.publicKey.export({ format: 'der', type: 'pkcs1' }));
  const signed = await tokenOf({ iss: `did:key:${id}` }, rsa, { alg: 'RS256', kid: `#${id}` });
  expect(await codesOf(verifyJwt(signed, memoryHost()))).toEqual([]);
});

test('the key picks the algorithm, and a weak one is refused', async () => {
  const verify = (alg, key, members = {}) =>
    codesOf(
      verifyJwt(
        signedByHand(alg, key),
        hostWith({ publicKeyJwk: { ...publicJwk(key), ...members } }),
      ),
    );
  expect(await verify('RS256', rsa)).toEqual([]);
  for (const alg of ['PS256', 'ES256', 'EdDSA'])
    expect(await verify(alg, rsa)).toBe('invalid_signature');
  expect(await verify('HS256', rsa)).toBe('invalid_jwt');
  expect(await verify('RS512', rsa)).toBe('unsupported_feature');
  expect(await verify('RS256', rsa, { alg: 'PS256' })).toBe('invalid_signature');
  expect(await verify('RS256', rsa, { e: 'AQ' })).toBe('invalid_key');
  const weak = generateKeyPairSync('rsa', { modulusLength: 1024 });
  const n = Buffer.concat([Buffer.alloc(128), Buffer.from(publicJwk(weak).n, 'base64url')]);
  expect(await verify('RS256', weak)).toBe('weak_key');
  expect(await verify('RS256', weak, { n: n.toString('base64url') })).toBe('weak_key');
});

test('a did:jwk signs only if it is public, and not for encryption', async () => {
  const verify = async (jwk) =>
    codesOf(
      verifyJwt(
        await tokenOf({ iss: `did:jwk:${encode(jwk)}` }, p256, { alg: 'ES256', kid: '#0' }),
        memoryHost(),
      ),
    );
  expect(await verify({ ...publicJwk(p256), use: 'enc' })).toBe('wrong_purpose');
  expect(await verify(p256.privateKey.export({ format: 'jwk' }))).toBe('invalid_did');
  expect((await resolve('did:jwk:e30')).didResolutionMetadata.error).toBe('invalidDid');
});

test.each(['P-256', 'P-384'])("Digital Bazaar's ecdsa-jcs-2019 on %s", async (curve) => {
  const pair = await EcdsaMultikey.generate({ curve });
  const did = `did:key:${pair.publicKeyMultibase}`;
  pair.id = `${did}#${pair.publicKeyMultibase}`;
  const signed = await jsigs.sign(credentialWith({ issuer: did }), {
    suite: new DataIntegrityProof({ signer: pair.signer(), cryptosuite: createSignCryptosuite() }),
    purpose: new jsigs.purposes.AssertionProofPurpose(),
    documentLoader: () => Promise.reject(new Error('Nothing is fetched.')),
  });
  expect(await verifyDocument(signed, memoryHost())).toMatchObject({ did, warnings: [] });
  expect(await codesOf(verifyDocument({ ...signed, more: 1 }, memoryHost()))).toBe(
    'invalid_signature',
  );
});

test.each([
  [{ cryptosuite: 'ecdsa-jcs-2019' }, 'invalid_signature'],
  [{ cryptosuite: undefined }, 'invalid_proof'],
  [{ created: '2025-01-01T00:00:00' }, ['date_spelling']],
])('a proof with %j', async (options, expected) =>
  expect(await codesOf(verifyDocument(withProof({}, dave, options), memoryHost()))).toEqual(
    expected,
  ),
);

test('a log takes no such date', async () =>
  expect(
    await verifyHistory(forgeLog([{ proof: { created: '2025-01-01T00:00:00' } }])),
  ).toMatchObject({ valid: false }));

test.each([
  { type: 'DataIntegrityProof', cryptosuite: 'ecdsa-rdfc-2019' },
  { type: 'JsonWebSignature2020' },
])('%j cannot be checked, and is named', async (proof) => {
  expect(
    await checkSigned(JSON.stringify({ proof }), signersOnNetwork(memoryHost())),
  ).toMatchObject({
    outcome: 'unchecked',
    error: {
      code: 'unsupported_feature',
      message: expect.stringContaining(proof.cryptosuite ?? proof.type),
    },
  });
});

const of2018 = { type: 'Ed25519VerificationKey2018' };
const WARNED = ['key_spelling'];
test.each([
  ['base58', { ...of2018, publicKeyBase58: base58.encode(raw) }, WARNED],
  ['hex', { ...of2018, publicKeyHex: raw.toString('hex') }, WARNED],
  ['base64', { ...of2018, publicKeyBase64: raw.toString('base64') }, WARNED],
  ['a bare multibase', { ...of2018, publicKeyMultibase: multikey('', raw) }, WARNED],
  ['a padded JWK', { publicKeyJwk: { ...publicJwk(bob), x: raw.toString('base64') } }, WARNED],
  ['two spellings', { ...bobs, publicKeyJwk: publicJwk(bob) }, WARNED],
  ['two keys', { ...bobs, publicKeyJwk: publicJwk(carol) }, 'invalid_key'],
  ['bare bytes of no type', { publicKeyBase58: base58.encode(raw) }, 'invalid_key'],
  [
    'an encryption type',
    { type: 'X25519KeyAgreementKey2019', publicKeyBase58: base58.encode(raw) },
    'invalid_signature',
  ],
  ['a revocation', { ...bobs, revoked: PAST }, 'key_revoked'],
  ['a revocation with no date', { ...bobs, revoked: true }, 'key_revoked'],
  ['a past end', { ...bobs, expires: PAST }, 'key_expired'],
  ['a future end', { ...bobs, expires: FUTURE, revoked: false }, []],
  ['a d', { publicKeyJwk: bob.privateKey.export({ format: 'jwk' }) }, 'key_exposed'],
  ['a privateKey', { ...bobs, privateKey: bob.secretMultikey }, 'key_exposed'],
  ['a secret multikey', { ...bobs, secretKeyMultibase: bob.secretMultikey }, 'key_exposed'],
])('a key with %s', async (_, method, expected) =>
  expect(await codesOf(verifyJwt(token, hostWith(method)))).toEqual(expected),
);

test('an earlier time revives a revoked key, and never an exposed one', async () => {
  const at = new Date('2024-01-01T00:00:00Z');
  const verify = (...document) => codesOf(verifyJwt(token, { ...hostWith(...document), at }));
  expect(await verify({ ...bobs, revoked: PAST })).toEqual(['key_not_current', 'no_history']);
  const twin = { id: '#other', publicKeyJwk: bob.privateKey.export({ format: 'jwk' }) };
  expect(await verify(bobs, { authentication: [twin] })).toBe('key_exposed');
});

test("a log's marks count from their own date, and a private part in any version", async () => {
  const verify = async (methods, time?) => {
    const steps = methods.map((method, index) => ({
      time: `2025-0${index * 4 + 1}-01T00:00:00Z`,
      state: {
        verificationMethod: [{ id: '#key', type: 'Multikey', ...method }],
        assertionMethod: ['#key'],
      },
    }));
    const signer = signerAt('example.com', steps);
    const host = memoryHost({ 'https://example.com/.well-known/did.jsonl': signer.log });
    return codesOf(
      verifyJwt(await signer.token(bob, '#key'), { ...host, at: time && new Date(time) }),
    );
  };
  const datedBack = [bobs, { ...bobs, revoked: '2025-03-01T00:00:00Z' }];
  expect(await verify(datedBack)).toBe('key_revoked');
  expect(await verify(datedBack, '2025-04-01')).toBe('key_revoked');
  expect(await verify(datedBack, '2025-02-01')).toEqual(['key_not_current']);
  const shown = { ...bobs, secretKeyMultibase: bob.secretMultikey };
  expect(await verify([shown, bobs])).toBe('key_exposed');
  expect(await verify([bobs, shown], '2025-02-01')).toBe('key_exposed');
});

test.each([
  [undefined, {}, ['key_not_named']],
  [ISSUER, {}, ['key_not_named']],
  ['key', {}, ['token_spelling']],
  [undefined, { assertionMethod: [], authentication: ['#key'] }, 'key_not_listed'],
  ['key', { assertionMethod: [], authentication: ['#key'] }, 'wrong_purpose'],
  [bob.did, {}, 'wrong_signer'],
])('the kid %s: %#', async (kid, members, expected) =>
  expect(
    await codesOf(verifyJwt(await tokenOf({ iss: ISSUER }, bob, { kid }), hostWith(bobs, members))),
  ).toEqual(expected),
);

test.each(['authentication', 'assertionMethod'])(
  'a whois token may be signed for %s',
  async (role) => {
    const about = withProof(
      credentialWith({ issuer: dave.did, credentialSubject: { id: ISSUER } }),
      dave,
    );
    const file = Buffer.from(await tokenOf(presentationOf(ISSUER, about)));
    const { checks } = await checkWhois(
      file,
      { id: ISSUER },
      hostWith(bobs, { assertionMethod: [], [role]: ['#key'] }),
    );
    expect(checks.map(({ outcome }) => outcome)).toEqual(['verified', 'verified']);
  },
);

describe('an SD-JWT VC', () => {
  const claims = {
    iss: ISSUER,
    vct: 'Member',
    name: 'Zoë',
    address: { town: 'Bern' },
    tags: ['a', 'b'],
  };
  const frame = { _sd: ['name', 'address'], address: { _sd: ['town'] }, tags: { _sd: [1] } };
  const verify = (text, audience?) => verifyJwt(text, { ...issuerHost(), audience });

  test('gives what was disclosed, and no more', async () => {
    const issued = await sdJwtOf(claims, frame);
    expect((await verify(issued)).payload).toEqual(claims);
    const { payload } = await verify(await sdJwtTool().present(issued, { name: true }));
    expect(payload).toEqual({ iss: ISSUER, vct: 'Member', name: 'Zoë', tags: ['a'] });
  });

  test('is refused with a disclosure that is added, repeated or left open', async () => {
    const issued = await sdJwtOf(claims, frame);
    const added = `${issued}${encode(['salt', 'admin', true])}~`;
    for (const text of [added, `${issued}${issued.split('~')[1]}~`, issued.slice(0, -1)])
      expect(await codesOf(verify(text))).toBe('invalid_jwt');
  });

  test("keeps its issuer's audience, whatever the holder names", async () => {
    const issued = await sdJwtOf({ ...claims, aud: 'site', cnf: { jwk: publicJwk(dave) } }, []);
    const boundTo = (aud) =>
      sdJwtTool(issuerKey, dave).present(
        issued,
        {},
        { kb: { payload: { iat: 1, aud, nonce: 'n' } } },
      );
    expect(await codesOf(verify(await boundTo('site'), 'site'))).toEqual([]);
    expect(await codesOf(verify(await boundTo('other'), 'other'))).toBe('wrong_audience');
  });

  test('still warns of an unproven holder once it is cut down to its JWT', async () => {
    const issued = await sdJwtOf({ ...claims, cnf: { jwk: publicJwk(dave) } }, ['name']);
    expect(await codesOf(verify(issued.split('~')[0]))).toEqual(['holder_not_proven']);
  });

  test('warns of a status of another kind', async () => {
    const issued = await sdJwtOf({ ...claims, status: { identifier_list: {} } }, []);
    expect(await codesOf(verify(issued))).toEqual(['status_not_checked']);
  });

  test.each([{ jwk: publicJwk(dave) }, { kid: dave.url }])(
    'has its key binding checked: %#',
    async (cnf) => {
      const issued = await sdJwtOf({ ...claims, cnf }, ['name']);
      const payload = { iat: 1_735_689_600, aud: 'site', nonce: 'n' };
      const boundBy = (holder) =>
        sdJwtTool(issuerKey, holder).present(issued, { name: true }, { kb: { payload } });
      const bound = await boundBy(dave);
      expect(await verify(bound, 'site')).toMatchObject({ keyBinding: payload, warnings: [] });
      expect(await codesOf(verify(bound, 'other'))).toBe('wrong_audience');
      expect(await codesOf(verify(await boundBy(carol)))).toBe('invalid_signature');
      expect(await codesOf(verify(bound.split('~').toSpliced(1, 1).join('~')))).toBe('invalid_jwt');
      expect(await codesOf(verify(issued))).toEqual(['holder_not_proven']);
    },
  );
});
