// Every log here is hashed and signed correctly, apart from the one rule that it breaks.
import { base58 } from '@scure/base';
import { describe, expect, test } from 'vitest';
import { verifyHistory } from '../../../../lib/resolver/verify-history';
import { judge } from '../../../support/other-implementations/didwebvh-ts';
import {
  alice,
  asLog,
  bob,
  carol,
  forgeEntries,
  forgeLog,
  multihash,
  timeOfEntry,
  witnessList,
} from '../../../support/forge';

const OTHER_SCID = multihash('another');
const P256_KEY = 'zDnaerDaTF5BXEavCrfRZEk316dpbLsfPDZ3WJ5hRTPFU2169';
const IDENTITY_POINT = Uint8Array.of(1, ...new Uint8Array(31));
const WEAK_KEY = `z${base58.encode(Uint8Array.of(0xed, 1, ...IDENTITY_POINT))}`;

const minutesFromNow = (minutes) => new Date(Date.now() + minutes * 60_000).toISOString();
const first = (parameters) => [{ parameters }];
const second = (parameters) => [{}, { parameters }];
const at = (address) => [{ state: { id: `did:webvh:{SCID}:${address}` } }];
const committed = { parameters: { nextKeyHashes: [bob.hash] } };
const revealBob = { updateKeys: [bob.multikey], nextKeyHashes: [carol.hash] };
const portable = { parameters: { portable: true } };
const move = { id: 'did:webvh:{SCID}:example.org', alsoKnownAs: ['did:webvh:{SCID}:example.com'] };

const BROKEN = {
  invalid_entry: {
    'an entry has no other members': [{}, { members: { note: 'hello' } }],
    'versionTime is required': [{}, { members: { versionTime: undefined } }],
    'parameters is an object': [{}, { members: { parameters: [] } }],
    'state has an id': [{}, { state: { id: undefined } }],
  },
  invalid_version_id: {
    'numbering starts at 1': [{ versionId: (hash) => `0-${hash}` }],
    'numbering has no gaps': [{}, { versionId: (hash) => `3-${hash}` }],
    'the number has no leading zero': [{}, { versionId: (hash) => `02-${hash}` }],
    'there is a dash': [{}, { versionId: (hash) => `2${hash}` }],
    'there is only one dash': [{}, { versionId: (hash) => `2--${hash}` }],
  },
  entry_hash_mismatch: {
    'the first entry chains from the SCID': [{ predecessor: '{SCID}' }],
    'a later entry chains from its predecessor': [{}, { predecessor: `1-${OTHER_SCID}` }],
    'the hash is a SHA-256 multihash': [
      {},
      {
        versionId: (hash) =>
          `2-${base58.encode(Uint8Array.of(0x16, ...base58.decode(hash).slice(1)))}`,
      },
    ],
  },
  scid_mismatch: {
    'the SCID is the hash of the first entry': [{ scid: OTHER_SCID }],
    "the first document's id carries the SCID": [
      { state: { id: `did:webvh:${OTHER_SCID}:example.com` } },
    ],
    'a move keeps the SCID': [
      portable,
      { state: { ...move, id: `did:webvh:${OTHER_SCID}:example.org` } },
    ],
  },
  invalid_time: {
    'a time has a zone': [{ time: '2025-01-01T00:00:00' }],
    'the zone is UTC': [{}, { time: '2025-06-01T00:00:00+02:00' }],
    'the date exists': [{ time: '2025-02-30T00:00:00Z' }],
    'the hour exists': [{ time: '2025-02-03T24:00:00Z' }],
  },
  time_not_increasing: {
    'times are not equal': [{}, { time: timeOfEntry(0) }],
    'equal times in two spellings are equal': [{}, { time: '2025-01-01T00:00:00.000+00:00' }],
    'time does not run backwards': [{}, { time: timeOfEntry(-1) }],
  },
  time_in_future: { 'a time is at most 5 minutes ahead': [{}, { time: minutesFromNow(20) }] },
  unknown_parameter: {
    'the first entry has only known parameters': first({ prerotation: true }),
    'a later entry has only known parameters': second({ witnessThreshold: 0 }),
  },
  missing_parameter: {
    'the first entry states method': first({ method: undefined }),
    'the first entry states scid': first({ scid: undefined }),
    'the first entry states updateKeys': first({ updateKeys: undefined }),
    'under pre-rotation, updateKeys is not inherited': [
      { parameters: { nextKeyHashes: [alice.hash] } },
      { parameters: { nextKeyHashes: [bob.hash] } },
    ],
    'under pre-rotation, nextKeyHashes is not inherited': [
      committed,
      { parameters: { updateKeys: [bob.multikey] }, by: bob },
    ],
  },
  unsupported_version: {
    'method is a known version': first({ method: 'did:webvh:99.0' }),
    'method is spelled exactly': first({ method: 'did:webvh:1.0-rc1' }),
    'a later method is a known version': second({ method: 'did:webvh:9.9' }),
    'method never goes down': second({ method: 'did:webvh:0.5' }),
    'method is never null': second({ method: null }),
  },
  misplaced_parameter: {
    'scid is not repeated': second({ scid: '{SCID}' }),
    'portability is not turned on later': second({ portable: true }),
    'portable: true is not even repeated': [portable, portable],
  },
  invalid_parameter: {
    'updateKeys is a list': second({ updateKeys: alice.multikey }),
    'updateKeys holds multikeys': second({ updateKeys: [alice.did] }),
    'nextKeyHashes holds strings': first({ nextKeyHashes: [1] }),
    'watchers holds URLs': first({ watchers: ['watcher'] }),
    'portable is a boolean': first({ portable: 'true' }),
    'deactivated is a boolean': second({ deactivated: 1 }),
    'ttl is a number': first({ ttl: '60' }),
    'ttl is whole': first({ ttl: 1.5 }),
    'ttl is not negative': first({ ttl: -1 }),
    'ttl is at most 2^31': first({ ttl: 2 ** 31 + 1 }),
  },
  invalid_witness_list: {
    'witness is an object': first({ witness: [] }),
    'the list is not empty': first({ witness: { threshold: 0, witnesses: [] } }),
    'threshold is required': first({ witness: witnessList(undefined, bob) }),
    'threshold is at least 1': first({ witness: witnessList(0, bob) }),
    'threshold is at most the count': first({ witness: witnessList(2, bob) }),
    'threshold is whole': first({ witness: witnessList(1.5, bob, carol) }),
    'threshold is not a string': first({ witness: witnessList('1', bob) }),
    'witnesses are distinct': first({ witness: witnessList(1, bob, bob) }),
    'a witness is a did:key': first({ witness: witnessList(1, { did: 'did:web:example.com' }) }),
    'a witness is a bare DID': first({ witness: witnessList(1, { did: bob.url }) }),
    'a witness is Ed25519': first({ witness: witnessList(1, { did: `did:key:${P256_KEY}` }) }),
    'a witness is not a small-order key': first({
      witness: witnessList(1, { did: `did:key:${WEAK_KEY}` }),
    }),
  },
  invalid_did: {
    'the method is webvh': [{ state: { id: 'did:web:{SCID}:example.com' } }],
    'the id has no fragment': at('example.com#key'),
    'the id has no path': at('example.com/path'),
    'the id has no query': at('example.com?versionNumber=1'),
    'the id is ASCII': at('bücher.example'),
    'the host has two labels': at('localhost'),
    'a label is not empty': at('example..com'),
    'a label has at most 63 characters': at(`${'a'.repeat(64)}.com`),
    'a host has at most 253 characters': at(`${'abcdefghi.'.repeat(26)}com`),
    'the host is not an IP address': at('192.0.2.1'),
    'nor one in hexadecimal': at('0xc0.0x201'),
    'nor a percent-encoded one': at('192%2E0.2.1'),
    'the host is decoded only once': at('example%252Ecom.org'),
    'the host hides no user name': at('good.example%40evil.example'),
    'the port is not 0': at('example.com%3A0'),
    'the port is at most 65535': at('example.com%3A65536'),
    'there is one port': at('example.com%3A80%3A81'),
    'a path part is not empty': at('example.com::a'),
    'a path part is not ..': at('example.com:%2e%2E'),
    'a path part has no slash': at('example.com:a%2Fb'),
    'a path part has no backslash': at('example.com:a%5Cb'),
    'a path part has no NUL': at('example.com:a%00b'),
    'a path part does not start with a space': at('example.com:%20a'),
    'percent-encoding is valid': at('example.com:%E4a'),
    'a later id is checked too': [
      portable,
      { state: { ...move, id: 'did:webvh:{SCID}:192.0.2.1' } },
    ],
  },
  invalid_move: {
    'a move needs portable': [{}, { state: move }],
    'portability ends for good': [portable, { parameters: { portable: false } }, { state: move }],
    'a move names the former DID': [portable, { state: { id: move.id } }],
  },
  key_not_committed: {
    'an update key was committed to': [
      committed,
      { parameters: { ...revealBob, updateKeys: [carol.multikey] }, by: carol },
    ],
    'every update key was, old ones too': [
      committed,
      { parameters: { ...revealBob, updateKeys: [bob.multikey, alice.multikey] }, by: bob },
    ],
    'the entry that ends pre-rotation is still bound': [
      committed,
      { parameters: { updateKeys: [alice.multikey], nextKeyHashes: [] } },
    ],
  },
  unauthorized_key: {
    'the first entry is signed by its own key': [{ by: bob }],
    'a later entry is signed by an update key': [{}, { by: bob }],
    'a new key does not sign itself in': [
      {},
      { parameters: { updateKeys: [bob.multikey] }, by: bob },
    ],
    'a replaced key no longer signs': [...second({ updateKeys: [bob.multikey] }), {}],
    'under pre-rotation the previous key does not sign': [committed, { parameters: revealBob }],
    'every proof is by an update key': [{}, { by: [alice, bob] }],
    'nothing follows empty updateKeys': [...second({ updateKeys: [] }), {}],
  },
  invalid_proof: {
    'there is a proof': [{}, { by: [] }],
    'its type is DataIntegrityProof': [{ proof: { type: 'Ed25519Signature2020' } }],
    'its cryptosuite is eddsa-jcs-2022': [{ proof: { cryptosuite: 'ecdsa-jcs-2019' } }],
    'its cryptosuite is stated': [{ proof: { cryptosuite: undefined } }],
    'its purpose is assertionMethod': [{ proof: { proofPurpose: 'authentication' } }],
    'its key has a fragment': [{ proof: { verificationMethod: alice.did } }],
    'both parts of its key are equal': [
      { proof: { verificationMethod: `${alice.did}#${bob.multikey}` } },
    ],
    'its created is a time': [{ proof: { created: 'yesterday' } }],
  },
  invalid_signature: {
    'the named key made the signature': [{}, { by: bob, proof: { verificationMethod: alice.url } }],
    'every signature verifies': [
      {},
      { by: [alice, bob], proof: { verificationMethod: alice.url } },
    ],
  },
  entry_after_deactivation: {
    'nothing follows a deactivation': [...second({ deactivated: true }), {}],
    'not even a reactivation': [
      ...second({ deactivated: true }),
      { parameters: { deactivated: false } },
    ],
  },
  too_large: { 'a document has at most 1 MiB': [{}, { state: { note: 'x'.repeat(1024 * 1024) } }] },
};

describe.for(Object.entries(BROKEN))('%s', ([code, cases]) => {
  test.for(Object.entries(cases))('%s', async ([, steps]) => {
    const entry = steps.length;
    expect(await verifyHistory(forgeLog(steps))).toMatchObject({
      valid: false,
      error: { code, entry, message: expect.stringContaining(`Entry ${entry}: `) },
    });
  });
});

const VALID = {
  'a plain update': [{}, {}],
  'a rotation signed by the previous key': [...second({ updateKeys: [bob.multikey] }), { by: bob }],
  'several proofs': [
    { parameters: { updateKeys: [alice.multikey, bob.multikey] }, by: [alice, bob] },
  ],
  'pre-rotation on, off and on again': [
    committed,
    { parameters: { ...revealBob, nextKeyHashes: [] }, by: bob },
    { by: bob },
    { parameters: { nextKeyHashes: [carol.hash, 'a spare string'] }, by: bob },
    {
      parameters: { updateKeys: [carol.multikey], nextKeyHashes: [], deactivated: true },
      by: carol,
    },
  ],
  'an empty nextKeyHashes, which is off': [{ parameters: { nextKeyHashes: [] } }, {}],
  'a move': [portable, { state: move }, {}],
  'method repeated': second({ method: 'did:webvh:1.0' }),
  'times within one second': [
    { time: '2025-01-01T00:00:00.1Z' },
    { time: '2025-01-01T00:00:00.2+00:00' },
  ],
  'a time a little ahead': [{ time: minutesFromNow(4) }],
  'the bounds of ttl': [{ parameters: { ttl: 0 } }, { parameters: { ttl: 2 ** 31 } }],
  'a port in lower case and an encoded path': at('example.com%3a8443:%E7%94%A8:{SCID}'),
};

test.for(Object.entries(VALID))('accepts %s, as didwebvh-ts does', async ([, steps]) => {
  const log = forgeLog(steps);
  const { meta, did } = await judge(log);
  expect(await verifyHistory(log)).toEqual({
    valid: true,
    format: 'did:webvh:1.0',
    did,
    versionId: meta.versionId,
    versions: steps.length,
    deactivated: meta.deactivated,
    warnings: [],
  });
});

test.for([
  ['null_parameter', first({ watchers: null, ttl: null, witness: null, nextKeyHashes: null })],
  ['key_in_place_of_hash', first({ nextKeyHashes: [bob.multikey] })],
  ['portable_omitted', first({ portable: undefined })],
])('warns of %s', async ([code, steps]) => {
  expect(await verifyHistory(forgeLog(steps))).toMatchObject({
    valid: true,
    warnings: [{ code, entry: 1 }],
  });
});

test('the DID asked for is the id of some entry', async () => {
  const entries = forgeEntries([portable, { state: move }]);
  const [former, present] = entries.map(({ state }) => state.id);
  const verdictFor = (did) => verifyHistory(asLog(entries), { did });

  expect(await verdictFor(former)).toMatchObject({ valid: true, did: present });
  expect(await verdictFor(present)).toMatchObject({ valid: true });
  expect(await verdictFor(`${former}:copy`)).toMatchObject({ error: { code: 'did_mismatch' } });
});

test('proof is a list, not a lone object', async () => {
  const [entry] = forgeEntries([{}]);
  const verdict = await verifyHistory(asLog([{ ...entry, proof: entry.proof[0] }]));
  expect(verdict.error).toMatchObject({ code: 'invalid_proof', entry: 1 });
});

test('a small-order key, for which anyone can sign, is refused', async () => {
  const verificationMethod = `did:key:${WEAK_KEY}#${WEAK_KEY}`;
  const [entry] = forgeEntries([
    { parameters: { updateKeys: [WEAK_KEY] }, proof: { verificationMethod } },
  ]);
  entry.proof[0].proofValue = `z${base58.encode(Uint8Array.of(...IDENTITY_POINT, ...new Uint8Array(32)))}`;
  expect((await verifyHistory(asLog([entry]))).error).toMatchObject({ code: 'invalid_signature' });
});

test('the first fault is the one reported, however long the log', async () => {
  const steps = Array.from({ length: 600 }, () => ({}));
  steps[299] = { by: bob, proof: { verificationMethod: alice.url } };
  steps[310] = { parameters: { unknown: true } };
  const { error } = await verifyHistory(forgeLog(steps));
  expect(error).toMatchObject({ code: 'invalid_signature', entry: 300 });
});
