// Whatever comes in, only a result or a coded error comes out.
import { generateKeyPairSync } from 'node:crypto';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { readPhrase } from '../../../lib/crypto/phrase';
import { LogbookError } from '../../../lib/data/error';
import { readKeyFile } from '../../../lib/did/key-file';
import { readTypedAddress } from '../../../lib/did/address/typed-address';
import { compileOperations } from '../../../lib/methods/sidetree/compile';
import { resolve } from '../../../lib/resolver/resolve';
import { verifyDocument } from '../../../lib/verifier/verify-document';
import { verifyHistory } from '../../../lib/resolver/verify-history';
import { verifySignIn } from '../../../lib/verifier/verify-sign-in';
import { parseLog } from '../../support/other-implementations/didwebvh-ts';
import { walletOfEveryFormat, WRITABLE_FORMATS } from '../../support/every-format';
import {
  alice,
  approval,
  asLog,
  bob,
  forgeEntries,
  proofOver,
  witnessList,
} from '../../support/forge';
import { signInWith } from '../../support/full-wallet';
import { fuzz, mutatedJson, mutatedText } from '../../support/mutations';
import { PHRASE } from '../../support/secrets';

const samples = {};
const served = new Map();
const fetch = async (url) =>
  new Response(served.get(String(url)), { status: served.has(String(url)) ? 200 : 404 });
let wallet;

beforeAll(async () => {
  let byFormat;
  ({ wallet, byFormat } = await walletOfEveryFormat());
  for (const [format, id] of Object.entries(byFormat)) {
    const files = await wallet.call('identity.export', { id });
    for (const { url, content } of files) served.set(url, content);
    samples[format] = { id, did: (await wallet.get(id)).did, log: files[0].content };
  }
});

const isCoded = (read) => async (input) => {
  try {
    await read(input);
  } catch (error) {
    if (!(error instanceof LogbookError)) throw error;
    expect(error.message.length).toBeLessThan(2000);
  }
};

async function requireVerdict(log, options?) {
  const verdict = await verifyHistory(log, options);
  if (!verdict.valid) expect(verdict.error.code).toMatch(/^[a-z_]+$/);
}

test.each(WRITABLE_FORMATS)('a %s log', async (format) => {
  const { log } = samples[format];
  expect(await verifyHistory(log)).toMatchObject({ valid: true });
  const entries = parseLog(log);
  const texts = mutatedText([log, JSON.stringify(entries, null, 1)]);
  await fuzz(300, fc.oneof(mutatedJson([entries]).map(asLog), texts), requireVerdict);
});

test('bytes', () => fuzz(300, fc.uint8Array(), requireVerdict));

test('a witness file', async () => {
  const entries = forgeEntries([{ parameters: { witness: witnessList(2, alice, bob) } }, {}]);
  const records = entries.map((entry) => approval(entry, [alice, bob]));
  const files = fc.oneof(
    mutatedJson([records]).map(JSON.stringify),
    mutatedText([JSON.stringify(records)]),
  );
  await fuzz(300, files, (witnessFile) => requireVerdict(asLog(entries), { witnessFile }));
});

test('Sidetree operations', async () => {
  const { did, log } = samples.sidetree;
  await fuzz(
    300,
    mutatedJson([parseLog(log)]),
    isCoded((operations) => compileOperations(did, operations)),
  );
});

test('a DID URL', async () => {
  const dids = [
    alice.did,
    'did:web:a.example%3A8443:b',
    ...Object.values(samples).map(({ did }) => did),
  ];
  const endings = [
    '',
    '?versionNumber=2#a',
    '?versionId=1',
    '?versionTime=2026-01-01T00:00:01Z',
    '/whois',
  ];
  await fuzz(
    1000,
    mutatedText(dids.flatMap((did) => endings.map((ending) => did + ending))),
    async (didUrl) => {
      const { didDocument, didDocumentMetadata, didResolutionMetadata } = await resolve(didUrl, {
        fetch,
      });
      if (!didDocument && !didDocumentMetadata.deactivated)
        expect(didResolutionMetadata.error).toBeTypeOf('string');
    },
  );
});

test('an address', () =>
  fuzz(
    3000,
    mutatedText(['example.com', 'https://Bücher.example:8443/a/{SCID}/did.jsonl', 'a.localhost:1']),
    isCoded(readTypedAddress),
  ));

test('a phrase', () => fuzz(500, mutatedText([PHRASE, `1. ${PHRASE}`]), isCoded(readPhrase)));

test('a key file', async () => {
  const keys = [alice.privateKey, generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey];
  const json = [
    [{ secretKeyMultibase: alice.secretMultikey }],
    ...keys.map((key) => key.export({ format: 'jwk' })),
  ];
  const texts = [
    alice.secretMultikey,
    `DID_VERIFICATION_METHODS=${btoa(JSON.stringify(json[0]))}`,
    ...json.map((value) => JSON.stringify(value)),
    ...keys.map((key) => key.export({ format: 'pem', type: 'pkcs8' })),
  ];
  await fuzz(
    1000,
    fc.oneof(mutatedText(texts), mutatedJson(json).map(JSON.stringify)),
    isCoded(readKeyFile),
  );
});

test('the bytes within a key file, and keys in other spellings', async () => {
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'secp256k1' });
  const field = (bytes) => Buffer.concat([Buffer.of(0, 0, 0, bytes.length), Buffer.from(bytes)]);
  const fields = (...parts) => Buffer.concat(parts.map(field));
  const inner = [Buffer.alloc(8), fields('ssh-ed25519', Buffer.alloc(32), Buffer.alloc(64, 1), '')];
  const openSsh = Buffer.concat([
    Buffer.from('openssh-key-v1\0'),
    fields('none', 'none', ''),
    Buffer.of(0, 0, 0, 1),
    fields('', Buffer.concat(inner)),
  ]);
  const blocks = [
    ['PRIVATE KEY', privateKey.export({ format: 'der', type: 'pkcs8' })],
    ['EC PRIVATE KEY', privateKey.export({ format: 'der', type: 'sec1' })],
    ['OPENSSH PRIVATE KEY', openSsh],
  ];
  const armoured = (label, bytes) => `-----BEGIN ${label}-----\n${bytes.toString('base64')}\n-----`;
  for (const block of blocks) expect(readKeyFile(armoured(...block))).toHaveLength(1);
  const damaged = fc
    .tuple(fc.constantFrom(...blocks), fc.nat(160), fc.nat(3), fc.uint8Array({ maxLength: 3 }))
    .map(([[label, bytes], at, dropped, added]) =>
      armoured(label, Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + dropped)])),
    );
  const pairs = [
    { type: 'Ed25519VerificationKey2018', privateKeyBase58: '2'.repeat(87) },
    { privateKeyHex: '07'.repeat(32), publicKeyHex: '02'.repeat(33) },
  ];
  await fuzz(1500, fc.oneof(damaged, mutatedJson(pairs).map(JSON.stringify)), isCoded(readKeyFile));
});

test.each(['did:webvh:1.0', 'did:webplus', 'sidetree'])('a sign-in with %s', async (format) => {
  const { signIn, expected } = await signInWith(wallet, samples[format].id);
  const verify = (given) => verifySignIn(given, { ...expected, fetch });
  expect(await verify(signIn)).toMatchObject({ did: signIn.did });
  await fuzz(150, mutatedJson([signIn]), isCoded(verify));
  if (!signIn.jwt) return;

  const [header, payload, signature] = signIn.jwt.split('.');
  const parts = [header, payload].map((part) => JSON.parse(Buffer.from(part, 'base64url')));
  const encode = (part) => Buffer.from(JSON.stringify(part)).toString('base64url');
  await fuzz(
    150,
    mutatedJson([parts]),
    isCoded((changed) => verify({ ...signIn, jwt: [...changed.map(encode), signature].join('.') })),
  );
});

test('a signed document', async () => {
  const credential = {
    '@context': ['a'],
    type: ['VerifiableCredential'],
    issuer: { id: bob.did },
    validUntil: '2999-01-01T00:00:00Z',
  };
  const signed = {
    ...credential,
    proof: [proofOver(credential, bob, { '@context': ['a'], id: 'p' })],
  };
  expect(await verifyDocument(signed, { fetch })).toMatchObject({ did: bob.did });
  await fuzz(
    500,
    mutatedJson([signed]),
    isCoded((document) => verifyDocument(document, { fetch })),
  );
});
