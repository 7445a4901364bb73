import { SignJWT } from 'jose';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { HistoryCache, verifyDocument, verifyJwt, verifySignIn } from '../../../lib/index';
import { parseLog } from '../../support/other-implementations/didwebvh-ts';
import { asLog, bob, carol, dave, documentKeys, proofOver } from '../../support/forge';
import { signInWith } from '../../support/full-wallet';
import { memoryHost } from '../../support/servers/memory-host';
import { asserting, EARLIER, REVOKED_AT, signerAt, STEPS } from '../../support/signer';
import { newWallet } from '../../support/test-wallet';

const LOG = 'https://example.com/.well-known/did.jsonl';
const signer = signerAt();
const { did, entries } = signer;
const hosting = (steps = STEPS) => memoryHost({ [LOG]: signerAt('example.com', steps).log });
const refusal = (code, words = '') => ({ code, message: expect.stringContaining(words) });
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const at = new Date(EARLIER);

afterEach(() => vi.useRealTimers());

describe.each([
  ['a document', signer.document, verifyDocument],
  ['a vc+jwt', signer.token, verifyJwt],
])('%s', (_, sign, verifySigned) => {
  const verify = async (signed, options = {}, steps = STEPS) =>
    verifySigned(await signed, { ...hosting(steps), ...options });
  const then = (step) => [...STEPS.slice(0, 2), { time: REVOKED_AT, ...step }];

  test('by a retired key holds, and the result names the key and the version', async () => {
    expect(await verify(sign(bob, '#old'), {}, STEPS.slice(0, 2))).toMatchObject({
      did,
      keyId: `${did}#old`,
      versionId: entries[1].versionId,
      warnings: [],
    });
  });

  test('by a revoked key holds only before the revocation', async () => {
    const signed = sign(bob, '#old');
    for (const options of [{}, { at: new Date(REVOKED_AT) }]) {
      await expect(verify(signed, options)).rejects.toMatchObject(
        refusal('key_not_listed', `#old was revoked on ${REVOKED_AT}`),
      );
    }
    expect(await verify(signed, { at: new Date(Date.parse(REVOKED_AT) - 1) })).toMatchObject({
      versionId: entries[1].versionId,
      warnings: [refusal('key_not_current', REVOKED_AT)],
    });
  });

  test.each([
    ['loses its role', { state: { assertionMethod: ['#new'] } }, 'wrong_purpose'],
    ['gives its id to another', asserting({ old: dave }), 'invalid_signature'],
    ['is deactivated', { parameters: { deactivated: true } }, 'deactivated'],
    [
      'moves',
      { state: { id: 'did:webvh:{SCID}:new.example', alsoKnownAs: [did] } },
      'did_mismatch',
    ],
  ])('whose signer %s is refused with the date, and holds before it', async (_, step, code) => {
    const signed = sign(bob, '#old');
    await expect(verify(signed, {}, then(step))).rejects.toMatchObject(refusal(code, REVOKED_AT));
    expect(codesOf(await verify(signed, { at }, then(step)))).toEqual(['key_not_current']);
  });

  test('by a key that came back is current', async () => {
    const steps = [...STEPS, { ...asserting({ old: bob }), time: '2025-04-01T00:00:00Z' }];
    expect(codesOf(await verify(sign(bob, '#old'), { at }, steps))).toEqual([]);
  });

  test('that is forged is not put down to the revoked key', async () => {
    await expect(verify(sign(dave, '#old'))).rejects.toMatchObject(
      refusal('key_not_listed', 'Nor is the signature'),
    );
  });

  test.each([
    ['#old', bob, '2024-01-01T00:00:00Z'],
    ['#new', carol, '2025-01-15T00:00:00Z'],
  ])('by %s does not hold before that key was listed', (name, key, time) =>
    expect(verify(sign(key, name), { at: new Date(time) })).rejects.toMatchObject(
      refusal('key_not_listed'),
    ),
  );

  test('cannot revive its key by stating a time or a version', async () => {
    for (const query of ['versionNumber=1', `versionTime=${EARLIER}`]) {
      const signed = sign(bob, `?${query}#old`, { iat: +at / 1000 }, { created: EARLIER });
      await expect(verify(signed)).rejects.toMatchObject(refusal('key_not_listed', 'revoked'));
    }
  });

  test('has its dates judged at that time too', async () => {
    const ended = sign(carol, '#new', { validUntil: REVOKED_AT });
    await expect(verify(ended)).rejects.toMatchObject(refusal('expired'));
    expect(await verify(ended, { at })).toMatchObject({ did });
    for (const early of [
      sign(carol, '#new', { validFrom: REVOKED_AT }),
      sign(carol, '?versionNumber=3#new'),
    ])
      await expect(verify(early, { at })).rejects.toMatchObject(refusal('not_yet_valid'));
  });

  test('in the name of another issuer is refused', () =>
    expect(verify(sign(carol, '#new', { issuer: dave.did }))).rejects.toMatchObject(
      refusal('wrong_signer'),
    ));

  test('is refused at any time while the log is broken', () =>
    expect(verify(sign(bob, '#old'), { at }, then({ by: dave }))).rejects.toMatchObject(
      refusal('unauthorized_key'),
    ));

  test('needs a real Date, and warns of one to come', async () => {
    for (const bad of [EARLIER, 0, null, new Date(NaN), new Date(8e15)]) {
      await expect(verify(sign(carol, '#new'), { at: bad })).rejects.toMatchObject(
        refusal('invalid_request'),
      );
    }
    const later = { at: new Date('2099-01-01') };
    expect(codesOf(await verify(sign(carol, '#new'), later))).toEqual(['future_time']);
  });
});

test('a did:web twin signs, and is never said to be judged at an earlier time', async () => {
  const id = 'did:web:example.com';
  const twin = { id, alsoKnownAs: [did], ...asserting({ new: carol }).state };
  const host = memoryHost({ 'https://example.com/.well-known/did.json': JSON.stringify(twin) });
  const sign = (key, name) =>
    new SignJWT({ type: 'VerifiableCredential', issuer: id, iss: id })
      .setProtectedHeader({ alg: 'EdDSA', typ: 'vc+jwt', kid: id + name })
      .sign(key.privateKey);
  const token = await sign(carol, '#new');
  expect(await verifyJwt(token, host)).toEqual({
    did: id,
    keyId: `${id}#new`,
    warnings: [],
    payload: expect.anything(),
  });
  expect(codesOf(await verifyJwt(token, { ...host, at }))).toEqual(['no_history']);
  await expect(verifyJwt(await sign(bob, '#old'), { ...host, at })).rejects.toMatchObject(
    refusal('key_not_listed', 'no history'),
  );
  expect(codesOf(await verifyDocument({ proof: proofOver({}, dave) }, { at }))).toEqual([]);
});

test('a sign-in takes no earlier time', async () => {
  const roles = (keys) => ({ state: documentKeys(keys) });
  const { did, log, token } = signerAt('example.com', [
    roles({ old: [bob, 'authentication'] }),
    { ...roles({ new: [carol, 'authentication'] }), time: REVOKED_AT },
  ]);
  const exp = Math.floor(Date.now() / 1000) + 60;
  const jwt = await token(bob, '#old', { aud: 'https://a.example', nonce: 'c', exp });
  const options = {
    origin: 'https://a.example',
    challenge: 'c',
    at,
    ...memoryHost({ [LOG]: log }),
  };
  await expect(verifySignIn({ did, format: 'jwt', jwt }, options)).rejects.toMatchObject(
    refusal('key_not_listed'),
  );
});

test('did:webplus: the key must be in the named version, which a cache may still lack', async () => {
  const wallet = await newWallet();
  const id = await wallet.create({ format: 'did:webplus' });
  const host = { ...memoryHost(), cache: new HistoryCache() };
  async function publish() {
    const log = (await wallet.files(id))['did-documents.jsonl'];
    host.files.set(`https://example.com/${id}/did-documents.jsonl`, log);
    return parseLog(log);
  }
  async function signInAndVerify() {
    const { signIn, expected } = await signInWith(wallet, id);
    return verifySignIn(signIn, { ...expected, ...host });
  }
  await publish();
  expect(await signInAndVerify()).toMatchObject({ versionId: '0', warnings: [] });
  const relationships = ['assertionMethod'];
  await wallet.change(id, { type: 'addOutsideKey', publicKey: bob.did, relationships });
  const versions = await publish();
  expect(await signInAndVerify()).toMatchObject({ versionId: '1' });

  const { did, keys } = await wallet.get(id);
  const keyId = keys.find(({ publicKey }) => publicKey === bob.multikey).id;
  async function naming(version?) {
    const query = version ? `?selfHash=${version.selfHash}&versionId=${version.versionId}` : '';
    const header = { alg: 'Ed25519', kid: keyId.replace('#', `${query}#`) };
    return verifyJwt(
      await new SignJWT({ iss: did }).setProtectedHeader(header).sign(bob.privateKey),
      host,
    );
  }
  expect(await naming(versions[1])).toMatchObject({ keyId, versionId: '1', warnings: [] });
  await expect(naming(versions[0])).rejects.toMatchObject(refusal('key_not_listed', 'version 0'));
  await expect(naming({ ...versions[0], versionId: 1 })).rejects.toMatchObject(
    refusal('not_found'),
  );
  expect(codesOf(await naming())).toEqual(['version_not_named']);
});

describe('a cache that meets a key which it does not know', () => {
  async function cachedAt(count) {
    vi.useFakeTimers({ toFake: ['Date'] });
    const host = { ...hosting(STEPS.slice(0, count)), cache: new HistoryCache() };
    const verify = (key, name) =>
      verifyDocument(signer.document(key, name), host).then(
        () => 'valid',
        ({ code }) => code,
      );
    await verify(bob, '#old');
    return {
      host,
      verify,
      serve: (steps) => host.files.set(LOG, signerAt('example.com', steps).log),
    };
  }

  test('sees each rotation at once, also under a reused id, with one fetch for all', async () => {
    const { host, verify, serve } = await cachedAt(1);
    serve(STEPS.slice(0, 2));
    const outcomes = await Promise.all(Array.from({ length: 20 }, () => verify(carol, '#new')));
    expect([...new Set(outcomes), host.requests.length]).toEqual(['valid', 2]);
    serve([...STEPS.slice(0, 2), { ...asserting({ new: dave }), time: REVOKED_AT }]);
    expect([await verify(dave, '#new'), host.requests.length]).toEqual(['valid', 3]);
  });

  test('asks once in five seconds under a flood, which delays a rotation no longer', async () => {
    const { host, verify, serve } = await cachedAt(1);
    for (let round = 0; round < 100; round++) {
      expect(await verify(dave, `#bad-${round}`)).toBe('key_not_listed');
      vi.advanceTimersByTime(100);
      if (round === 60) serve(STEPS.slice(0, 2));
    }
    expect(host.requests).toHaveLength(3);
    expect(await verify(carol, '#new')).toBe('valid');
  });

  test.each([
    ['is down', () => new Response('', { status: 503 })],
    ['lags', asLog(entries.slice(0, 1))],
    ['is broken', `${asLog(entries.slice(0, 2))}{`],
  ])('keeps what it knows if the host %s', async (_, served) => {
    const { host, verify } = await cachedAt(2);
    host.files.set(LOG, served);
    const outcomes = [
      await verify(dave, '#bad'),
      await verify(dave, '#bad'),
      await verify(carol, '#new'),
    ];
    expect([...outcomes, host.requests.length]).toEqual([
      'key_not_listed',
      'key_not_listed',
      'valid',
      2,
    ]);
  });

  test('does not ask twice for what it has just fetched', async () => {
    const host = { ...hosting(), cache: new HistoryCache() };
    await expect(verifyDocument(signer.document(dave, '#bad'), host)).rejects.toThrow('no key');
    expect(host.requests).toHaveLength(1);
  });
});
