import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { applyJsonPatch } from '../../../../lib/data/json-patch';
import { base32HashOf } from '../../../../lib/methods/tdw/tdw-1-rules';
import { webnextHashOf } from '../../../../lib/methods/tdw/webnext';
import { verifyHistory } from '../../../../lib/resolver/verify-history';
import { parseLog } from '../../../support/other-implementations/didwebvh-ts';
import {
  alice,
  approval,
  asLog,
  bob,
  carol,
  dave,
  forgeEntries,
  forgeLog,
  timeOfEntry,
  witnessList,
} from '../../../support/forge';
import { hasVectors, vectorPath } from '../../../support/vectors';

const vector = (name) => parseLog(readFileSync(vectorPath(`${name}/did.jsonl`), 'utf8'));
const codeOf = async (log, options?) => (await verifyHistory(log, options)).error?.code;
const in05 = (parameters = {}) => ({ parameters: { method: 'did:webvh:0.5', ...parameters } });
const in04 = (parameters = {}) => ({
  parameters: { method: 'did:tdw:0.4', ...parameters },
  state: { id: 'did:tdw:{SCID}:example.com' },
});
const UPGRADE = { parameters: { method: 'did:webvh:1.0' } };

describe('worked hashes', () => {
  test("did:webnext's small example", () => {
    const hashed = [
      2,
      '2024-03-19T23:39:37Z',
      {},
      { patch: [{ op: 'add', path: '/controller', value: ['did:alt:controller'] }] },
    ];
    expect(webnextHashOf('zQmcPRLmBy5KwV74epZ9fvoEngjbukRphUdaZS1nxqKfM16', hashed)).toBe(
      'zQmSMxhxGp1CQ6SL5vi1rSCRXXfR9RMkzPTLLVF26wEAztE',
    );
  });

  test.skipIf(!hasVectors)("did:webnext's full example, corrected", () => {
    const hashes = vector('webnext-1/spec-example').reduce(
      (found, entry) => [...found, webnextHashOf(found.at(-1) ?? '', entry.slice(1, 5))],
      [],
    );
    expect(hashes).toEqual([
      'zQmSHQEweBBem48WP7jxBpLXGLC6zjZjVsxeJ9nWQV8MwFq',
      'zQmPJuxjvpkPrTw4AvHhRFb99xsKVjytXUHHqZWDowgpQKF',
      'zQmbhWeihwgp7Xfp9j9P5Dk9fJTb23VuzjpYDHrmmsdVSWD',
    ]);
  });

  test.skipIf(!hasVectors)("did:tdw:1's example, in both alphabets", () => {
    const [first, second] = vector('tdw-1/spec-example');
    const template = JSON.parse(JSON.stringify(first[4].value).replaceAll(first[3].scid, '{SCID}'));
    expect(base32HashOf(template, true)).toBe(
      '4c99uuenu8gk6n3bgf09fuf350gxb221zwfyfrz082tcn7qzqtjg',
    );
    expect(base32HashOf(template).slice(0, 28)).toBe('emjj22ov2iqtgvdlqpajp2pdfaq5');
    expect(base32HashOf([first[0], ...second.slice(1, 5)], true)).toBe(
      '211kvdgg3wkuhvg7636g2kc07vy07w8akrkq6rrtjqup8pz34n90',
    );
  });

  test.skipIf(!hasVectors)(
    "0.3's example has good hashes, and fails only at its proofs",
    async () => {
      expect(await codeOf(asLog(vector('tdw-0.3/spec-example')))).toBe('invalid_proof');
    },
  );
});

describe.each([
  ['equal_times', { time: timeOfEntry(1) }, 'time_not_increasing'],
  ['backward_times', { time: timeOfEntry(0) }, 'time_not_increasing'],
  ['time_offset', { time: '2025-02-01T00:00:00+02:00' }, 'invalid_time'],
  ['scid_repeated', { parameters: { scid: '{SCID}' } }, 'misplaced_parameter'],
  ['unknown_parameters', { parameters: { witnesses: [] } }, 'unknown_parameter'],
  ['purpose_authentication', { proof: { proofPurpose: 'authentication' } }, 'invalid_proof'],
  ['no_key_fragment', { proof: { verificationMethod: alice.did } }, 'invalid_proof'],
])('%s', (warning, step, error) => {
  test('is a warning in 0.5', async () => {
    expect(await verifyHistory(forgeLog([in05(), {}, step]))).toMatchObject({
      valid: true,
      warnings: expect.arrayContaining([expect.objectContaining({ code: warning, entry: 3 })]),
    });
  });

  test('is an error after an upgrade, and in the upgrade itself', async () => {
    expect(await codeOf(forgeLog([in05(), UPGRADE, step]))).toBe(error);
    expect(
      await codeOf(
        forgeLog([
          in05(),
          {},
          { ...step, parameters: { ...step.parameters, ...UPGRADE.parameters } },
        ]),
      ),
    ).toBe(error);
  });
});

test('0.5 sums weights, and weights do not survive an upgrade', async () => {
  const witness = {
    threshold: 3,
    witnesses: [bob, carol, dave].map(({ did }, index) => ({
      id: did,
      weight: index === 0 ? 2 : 1,
    })),
  };
  const codeWith = (keys, later = {}) => {
    const entries = forgeEntries([in05({ witness }), later]);
    return codeOf(asLog(entries), { witnessFile: JSON.stringify([approval(entries[1], keys)]) });
  };
  expect(await codeWith([bob, dave])).toBeUndefined();
  expect(await codeWith([carol, dave])).toBe('witness_threshold_not_met');
  expect(await codeWith([bob, dave], UPGRADE)).toBe('invalid_witness_list');
});

test.each([
  [
    'witnesses, which cannot be verified',
    [in04({ witness: witnessList(1, bob) })],
    'unsupported_feature',
  ],
  ['witnesses under a stray name', [in04({ witnesses: [bob.did] })], 'unsupported_feature'],
  [
    'a key that was not committed to',
    [
      in04({ prerotation: true, nextKeyHashes: [bob.hash] }),
      { parameters: { updateKeys: [carol.multikey] } },
    ],
    'key_not_committed',
  ],
  [
    'pre-rotation turned off',
    [in04({ prerotation: true }), { parameters: { prerotation: false } }],
    'invalid_parameter',
  ],
  [
    'a new key signing for itself',
    [
      in04({ prerotation: true, nextKeyHashes: [bob.hash] }),
      { parameters: { updateKeys: [bob.multikey] }, by: bob },
    ],
    'unauthorized_key',
  ],
  ['an upgrade in place', [in04(), UPGRADE], 'unsupported_version'],
])('0.4 refuses %s', async (_, steps, code) => expect(await codeOf(forgeLog(steps))).toBe(code));

describe('a patch', () => {
  test.each([
    [{ op: 'add', path: '/__proto__/polluted', value: 1 }],
    [{ op: 'add', path: '/constructor/prototype/polluted', value: 1 }],
    [{ op: 'copy', from: '/constructor', path: '/a' }],
    [{ op: 'copy', from: '/toString', path: '/a' }],
    [{ op: 'copy', from: '/list', path: '/toString/polluted' }],
    [{ op: 'move', from: '/list', path: '/valueOf/polluted' }],
    [{ op: 'add', path: '/toString/polluted', value: 1 }],
    [{ op: 'copy', from: '/list', path: '/list/9' }],
    [{ op: 'replace', path: '/list/length', value: 1e9 }],
    [{ op: 'replace', path: '/absent', value: 1 }],
    ...['5', '01', '', '4294967296'].map((name) => [
      { op: 'add', path: `/list/${name}`, value: 1 },
    ]),
    [{ op: 'move', from: '/list', path: '/list/0' }],
    [{ op: 'test', path: '/list', value: [] }],
    [{ op: '_get', path: '/list' }],
  ])('%j is refused', (operation) => {
    expect(() => applyJsonPatch({ list: [1] }, [operation])).toThrow(
      expect.objectContaining({ code: 'invalid_patch' }),
    );
    expect([{}.polluted, {}.toString.polluted, {}.valueOf.polluted]).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  });

  test('cannot nest a value without end by moving it', () => {
    const round = [
      { op: 'add', path: '/t', value: {} },
      { op: 'move', from: '/a', path: '/t/a' },
      { op: 'move', from: '/t', path: '/a' },
    ];
    expect(() =>
      applyJsonPatch({ a: {} }, Array.from({ length: 2000 }, () => structuredClone(round)).flat()),
    ).toThrow('past 1 MiB');
  });

  test('moves and copies', () => {
    const patch = [
      { op: 'copy', from: '/a', path: '/list/-' },
      { op: 'move', from: '/list/0', path: '/a/c' },
    ];
    expect(applyJsonPatch({ a: { b: 1 }, list: [7] }, patch)).toEqual({
      a: { b: 1, c: 7 },
      list: [{ b: 1 }],
    });
  });

  test('cannot double a document past 1 MiB, or nest it past 64 levels', () => {
    const doubling = Array.from({ length: 60 }, (_, index) => ({
      op: 'copy',
      from: '',
      path: `/${index}`,
    }));
    expect(() => applyJsonPatch({ a: 'x' }, doubling)).toThrow(
      expect.objectContaining({ code: 'too_large' }),
    );
    const nesting = Array.from({ length: 70 }, (_, index) => ({
      op: 'add',
      path: '/a'.repeat(index + 1),
      value: {},
    }));
    expect(() => applyJsonPatch({}, nesting)).toThrow(
      expect.objectContaining({ code: 'too_deep' }),
    );
  });
});
