import { expect, test } from 'vitest';
import { verifyHistory } from '../../../../lib/resolver/verify-history';
import {
  alice,
  approval,
  asLog,
  bob,
  carol,
  dave,
  forgeEntries,
  witnessList,
} from '../../../support/forge';

const witnessed = (...list) => ({ parameters: { witness: witnessList(...list) } });
const verify = (entries, records) =>
  verifyHistory(asLog(entries), { witnessFile: JSON.stringify(records) });
const shortAt = (entry) => ({ valid: false, error: { code: 'witness_threshold_not_met', entry } });

const twoOfTwo = forgeEntries([witnessed(2, bob, carol), {}]);
const [one, two] = twoOfTwo;

test('a proof covers every earlier entry', async () => {
  expect(await verify(twoOfTwo, [approval(two, [bob, carol])])).toMatchObject({ valid: true });
});

test('a proof covers no later entry', async () => {
  expect(await verify(twoOfTwo, [approval(one, [bob, carol])])).toMatchObject(shortAt(2));
});

test('the witness file is required', async () => {
  const verdict = await verifyHistory(asLog(twoOfTwo));
  expect(verdict).toMatchObject(shortAt(1));
  expect(verdict.error.message).toContain('did-witness.json');
});

test.for([
  ['a witness counts once', approval(two, [bob], { created: '2025-01-01T00:00:00Z' })],
  ['an unlisted key does not count', approval(two, [dave])],
  [
    'a proof for an unpublished entry does not count',
    approval({ versionId: '3-QmLater' }, [carol]),
  ],
  ["a proof for another log's entry does not count", approval(forgeEntries([{}, {}])[1], [carol])],
  [
    'a proof moved to another entry does not count',
    { ...approval({ versionId: 'x' }, [carol]), versionId: two.versionId },
  ],
  ['a forged proof does not count', approval(two, [dave], { verificationMethod: carol.url })],
  [
    'a mismatched fragment does not count',
    approval(two, [dave], { verificationMethod: `${carol.did}#${dave.multikey}` }),
  ],
  ['another purpose does not count', approval(two, [carol], { proofPurpose: 'authentication' })],
  [
    'another cryptosuite does not count',
    approval(two, [carol], { cryptosuite: 'eddsa-rdfc-2022' }),
  ],
])('%s, and does no harm', async ([, record]) => {
  expect(await verify(twoOfTwo, [record, approval(two, [bob])])).toMatchObject(shortAt(1));
  expect(await verify(twoOfTwo, [record, approval(two, [bob, carol])])).toMatchObject({
    valid: true,
  });
});

test('turning witnesses on applies to that same entry', async () => {
  const entries = forgeEntries([{}, witnessed(1, bob)]);
  expect(await verify(entries, [])).toMatchObject(shortAt(2));
  expect(await verify(entries, [approval(entries[1], [bob])])).toMatchObject({ valid: true });
});

test.for([
  ['replacing', witnessed(1, dave)],
  ['shrinking', witnessed(1, bob)],
  ['ending', { parameters: { witness: {} } }],
])('%s the list needs the previous list', async ([, change]) => {
  const entries = forgeEntries([witnessed(2, bob, carol), change]);
  const byNewList = [approval(entries[0], [bob, carol]), approval(entries[1], [bob, dave])];
  expect(await verify(entries, byNewList)).toMatchObject(shortAt(2));
  expect(await verify(entries, [approval(entries[1], [bob, carol])])).toMatchObject({
    valid: true,
  });
});

test('entries after witnessing ends need no proofs', async () => {
  const entries = forgeEntries([witnessed(1, bob), { parameters: { witness: {} } }, {}]);
  expect(await verify(entries, [approval(entries[1], [bob])])).toMatchObject({
    valid: true,
    versions: 3,
  });
});

test('weights count for nothing', async () => {
  const witness = { threshold: 2, witnesses: [{ id: bob.did, weight: 2 }, { id: carol.did }] };
  const entries = forgeEntries([{ parameters: { witness } }]);
  expect(await verify(entries, [approval(entries[0], [bob])])).toMatchObject({
    ...shortAt(1),
    warnings: [{ code: 'witness_weight' }],
  });
});

test('witnesses do not stand in for the signature', async () => {
  const forged = { by: dave, proof: { verificationMethod: alice.url } };
  const entries = forgeEntries([witnessed(1, bob), forged]);
  const verdict = await verify(entries, [approval(entries[1], [bob])]);
  expect(verdict.error).toMatchObject({ code: 'invalid_signature', entry: 2 });
});

test.for([
  ['<!doctype html>', 'web page'],
  [asLog(twoOfTwo), 'a DID log'],
  ['[1]', 'Item 1'],
  ['[{"versionId"', 'not valid JSON'],
])('a witness file of %j is named as the cause', async ([witnessFile, cause]) => {
  const { error } = await verifyHistory(asLog(twoOfTwo), { witnessFile });
  expect(error).toMatchObject({
    code: 'invalid_witness_file',
    message: expect.stringContaining(cause),
  });
});
