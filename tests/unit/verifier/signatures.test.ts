import { generateKeyPairSync } from 'node:crypto';
import { SignJWT, UnsecuredJWT } from 'jose';
import { describe, expect, test } from 'vitest';
import { verifyDocument, verifyJwt, verifySignIn } from '../../../lib/index';
import { theirSign } from '../../support/other-implementations/digital-bazaar';
import {
  alice,
  asLog,
  bob,
  carol,
  dave,
  documentKeys,
  forgeEntries,
  proofOver,
} from '../../support/forge';
import { memoryHost } from '../../support/servers/memory-host';

const LOG_URL = 'https://example.com/.well-known/did.jsonl';
const p256 = generateKeyPairSync('ec', { namedCurve: 'P-256' });
const state = documentKeys({
  auth: [bob, 'authentication'],
  assert: [carol, 'assertionMethod'],
  p256: [p256.publicKey.export({ format: 'jwk' }), 'authentication', 'assertionMethod'],
});
const first = { state, parameters: { portable: true } };
const did = forgeEntries([first])[0].state.id;
const hosting = (...later) => memoryHost({ [LOG_URL]: asLog(forgeEntries([first, ...later])) });

const expected = { origin: 'https://site.example', challenge: 'c-123' };
const now = () => Math.floor(Date.now() / 1000);
const dateIn = (seconds) => new Date((now() + seconds) * 1000).toISOString();
const CONTEXT = ['https://www.w3.org/ns/credentials/v2'];
const presentation = { '@context': CONTEXT, type: ['VerifiablePresentation'], holder: did };
const credential = {
  '@context': CONTEXT,
  type: ['VerifiableCredential'],
  issuer: did,
  credentialSubject: { name: 'Zoë' },
};

const token = (claims, kid, key, alg = 'EdDSA') =>
  new SignJWT({ iss: did, ...claims }).setProtectedHeader({ alg, kid }).sign(key.privateKey);

/** Each makes a well-signed sign-in, with one thing changed. */
const SIGN_INS = {
  async 'data-integrity'({
    origin = expected.origin,
    challenge = expected.challenge,
    lasts = 300,
    key = bob,
    name = 'auth',
  } = {}) {
    const options = { signIn: { challenge, domain: origin }, proof: { expires: dateIn(lasts) } };
    return {
      did,
      format: 'data-integrity',
      presentation: await theirSign(presentation, key, `${did}#${name}`, options),
    };
  },
  async jwt({
    origin = expected.origin,
    challenge = expected.challenge,
    lasts = 300,
    key = bob,
    name = 'auth',
  } = {}) {
    return {
      did,
      format: 'jwt',
      jwt: await token(
        { aud: origin, nonce: challenge, exp: now() + lasts },
        `${did}#${name}`,
        key,
      ),
    };
  },
};

describe.each(Object.entries(SIGN_INS))(
  'a %s sign-in made by another implementation',
  (_, make) => {
    const verify = async (signIn, host = hosting()) =>
      verifySignIn(await signIn, { ...expected, fetch: host.fetch });

    test('verifies', async () =>
      expect(await verify(make())).toEqual({
        did,
        keyId: `${did}#auth`,
        versionId: expect.stringMatching(/^1-/),
        warnings: [],
      }));

    test.each([
      [{ origin: 'https://site.example.evil.example' }, 'wrong_origin'],
      [{ challenge: 'other' }, 'wrong_challenge'],
      [{ lasts: -1 }, 'expired'],
      [{ lasts: 86_400 }, 'invalid_sign_in'],
      [{ key: carol, name: 'assert' }, 'wrong_purpose'],
      [{ key: dave }, 'invalid_signature'],
      [{ name: 'unknown' }, 'key_not_listed'],
    ])('is refused: %# %s', (changed, code) =>
      expect(verify(make(changed))).rejects.toMatchObject({ code }),
    );

    test.each([
      [
        { state: documentKeys({ next: [dave, 'authentication', 'assertionMethod'] }) },
        'key_not_listed',
      ],
      [{ parameters: { deactivated: true } }, 'deactivated'],
      [{ state: { id: 'did:webvh:{SCID}:new.example', alsoKnownAs: [did] } }, 'did_mismatch'],
      [{ by: dave }, 'unauthorized_key'],
    ])('is refused after a later entry: %#', (later, code) =>
      expect(verify(make(), hosting(later))).rejects.toMatchObject({ code }),
    );

    test('cannot claim another DID, and then fetches nothing', async () => {
      const host = hosting();
      await expect(verify({ ...(await make()), did: alice.did }, host)).rejects.toMatchObject({
        code: 'wrong_signer',
      });
      expect(host.requests).toEqual([]);
    });
  },
);

test('a missing expectation matches nothing', async () => {
  await expect(
    verifySignIn(await SIGN_INS.jwt(), { origin: expected.origin }),
  ).rejects.toMatchObject({ code: 'invalid_request' });
});

test.each([null, 'text', [], {}, { format: 'jwt', jwt: 1 }])('%j is no sign-in', (value) =>
  expect(verifySignIn(value, expected)).rejects.toMatchObject({ name: 'LogbookError' }),
);

describe('documents', () => {
  const verify = async (document) => verifyDocument(await document, hosting());
  const signed = (document = credential) => theirSign(document, carol, `${did}#assert`);

  test("another implementation's proof set verifies, for did:webvh and did:key", async () => {
    expect(await verify(theirSign(await signed(), dave, dave.url))).toMatchObject({
      did,
      signers: [did, dave.did],
    });
  });

  test('did:web', async () => {
    const id = 'did:web:example.com:people:carol';
    const host = memoryHost({
      'https://example.com/people/carol/did.json': JSON.stringify({ id, ...state }),
    });
    expect(
      await verifyDocument(
        await theirSign({ ...credential, issuer: id }, carol, `${id}#assert`),
        host,
      ),
    ).toMatchObject({ did: id });
  });

  test.each([
    ['edited', async () => ({ ...(await signed()), extra: 1 }), 'invalid_signature'],
    ['unsigned', () => credential, 'invalid_proof'],
    ['signed only by someone else', () => theirSign(credential, dave, dave.url), 'wrong_signer'],
    [
      'signed with the sign-in key',
      () => theirSign(credential, bob, `${did}#auth`),
      'wrong_purpose',
    ],
    [
      'signed for authentication',
      () => ({ proof: proofOver({}, dave, { proofPurpose: 'authentication' }) }),
      'wrong_purpose',
    ],
    ['past its validUntil', () => signed({ ...credential, validUntil: dateIn(-1) }), 'expired'],
    [
      'with one bad proof among good ones',
      async () => ({ ...credential, proof: [(await signed()).proof, proofOver({}, dave)] }),
      'invalid_signature',
    ],
  ])('%s', (_, make, code) => expect(verify(make())).rejects.toMatchObject({ code }));
});

describe('tokens', () => {
  const verify = async (jwt, audience?) =>
    verifyJwt(await jwt, { audience, fetch: hosting().fetch });

  test.each([
    ['EdDSA', '#assert', carol],
    ['Ed25519', '#assert', carol],
    ['ES256', '#p256', p256],
  ])("jose's %s verifies", async (alg, kid, key) => {
    expect(await verify(token({ aud: ['a', 'b'] }, did + kid, key, alg), 'b')).toMatchObject({
      did,
      payload: { iss: did, aud: ['a', 'b'] },
    });
  });

  test.each([
    ['for another audience', () => token({ aud: 'other' }, '#assert', carol), 'wrong_audience'],
    ['expired', () => token({ aud: 'b', exp: now() }, '#assert', carol), 'expired'],
    [
      'not valid yet',
      () => token({ aud: 'b', nbf: now() + 3600 }, '#assert', carol),
      'not_yet_valid',
    ],
    ["signed with another DID's key", () => token({ aud: 'b' }, dave.url, dave), 'wrong_signer'],
    ['unsigned', () => new UnsecuredJWT({ iss: did, aud: 'b' }).encode(), 'invalid_jwt'],
  ])('%s', (_, make, code) => expect(verify(make(), 'b')).rejects.toMatchObject({ code }));
});
