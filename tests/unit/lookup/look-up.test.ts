import { SignJWT } from 'jose';
import { expect, test } from 'vitest';
import { lookUp } from '../../../lib/lookup/look-up';
import {
  asLog,
  bob,
  dave,
  documentKeys,
  forgeEntries,
  forgeLog,
  proofOver,
} from '../../support/forge';
import { memoryHost } from '../../support/servers/memory-host';

const LOG = 'https://example.com/.well-known/did.jsonl';

function hosted(state = {}, files = {}) {
  const entries = forgeEntries([{ state }]);
  const host = memoryHost({ [LOG]: asLog(entries), ...files });
  const seen = new Map();
  const memory = {
    recall: async (scid) => seen.get(scid),
    remember: async (scid, last) => void seen.set(scid, last),
  };
  const did = entries[0].state.id;
  return { host, did, look: (suffix = '') => lookUp(did + suffix, host, memory) };
}

const filesAt = (serviceEndpoint) => ({
  service: [{ id: '#files', type: 'relativeRef', serviceEndpoint }],
});

test.each([
  [{}, '/a/b.txt', 'https://example.com/a/b.txt'],
  [{}, '?service=files&relativeRef=/a/b.txt', 'https://example.com/a/b.txt'],
  [filesAt('https://cdn.example/alice'), '/b.txt', 'https://cdn.example/alice/b.txt'],
  [filesAt('https://cdn.example\0'), '/b.txt', 'https://cdn.example/b.txt'],
])('a path is fetched from the files service: %#', async (state, suffix, url) => {
  expect((await hosted(state, { [url]: 'content' }).look(suffix)).resource).toMatchObject({
    kind: 'file',
    url,
  });
});

test.each([
  [filesAt('https://cdn.example/alice/'), '/%2e%2e/bob/b.txt', 'invalid_did'],
  [filesAt('ipfs://folder/'), '/b.txt', 'invalid_did'],
  [filesAt('http://admin.localhost/'), '/b.txt', 'address_refused'],
  [{}, '#nothing', 'not_found'],
])('nothing more is fetched for a path that leads astray: %#', async (state, suffix, code) => {
  const { look, host } = hosted(state);
  expect((await look(suffix)).error.code).toBe(code);
  expect(host.requests).toHaveLength(1);
});

test('a fork or a shorter history is warned of until it is mended', async () => {
  const { look, host } = hosted();
  const warningsAt = async (...later) => {
    host.files.set(LOG, forgeLog([{}, ...later.map((n) => ({ state: { n } }))]));
    return (await look()).warnings.map(({ code }) => code);
  };
  expect(await warningsAt(1, 2)).toEqual([]);
  expect(await warningsAt(1)).toEqual(['history_shrank']);
  expect(await warningsAt(1, 9, 3)).toEqual(['history_forked']);
  expect(await warningsAt(1, 9, 3)).toEqual(['history_forked']);
  expect(await warningsAt(1, 2, 3)).toEqual([]);
});

test('whois must be signed by the DID, and credentials as JWTs are checked', async () => {
  const { look, host, did } = hosted({
    ...documentKeys({ key: [bob, 'authentication'] }),
    alsoKnownAs: [dave.did],
  });
  const claims = {
    type: ['VerifiableCredential'],
    issuer: dave.did,
    credentialSubject: { id: did },
  };
  const token = (key) =>
    new SignJWT(claims).setProtectedHeader({ alg: 'EdDSA', kid: dave.url }).sign(key.privateKey);
  const presentation = {
    type: ['VerifiablePresentation'],
    verifiableCredential: [await token(dave), await token(bob), 7],
  };
  const outcomesFor = async (key, verificationMethod) => {
    const proof = proofOver(presentation, key, {
      verificationMethod,
      proofPurpose: 'authentication',
    });
    host.files.set('https://example.com/whois.vp', JSON.stringify({ ...presentation, proof }));
    return (await look('/whois')).resource.checks.map(({ outcome }) => outcome);
  };
  expect(await outcomesFor(bob, `${did}#key`)).toEqual([
    'verified',
    'verified',
    'invalid',
    'unchecked',
  ]);
  expect((await outcomesFor(dave, dave.url))[0]).toBe('invalid');
});
