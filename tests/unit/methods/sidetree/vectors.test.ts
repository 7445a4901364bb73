import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compileOperations } from '../../../../lib/methods/sidetree/compile';
import { applyPatch } from '../../../../lib/methods/sidetree/patches';
import { resolve } from '../../../../lib/resolver/resolve';
import { verifyHistory } from '../../../../lib/resolver/verify-history';
import { asLog } from '../../../support/forge';
import { hasVectors, vectorPath, vectorRows } from '../../../support/vectors';

const STEPS = ['create', 'update', 'recover', 'deactivate'];
const read = (name) => JSON.parse(readFileSync(vectorPath(`sidetree/${name}.json`), 'utf8'));
const operations = () => STEPS.map((step) => read(`spec-op-${step}`));

async function expectResolvesTo(did, { didDocument, didDocumentMetadata }) {
  const result = await resolve(did);
  expect([result.didDocument, result.didDocumentMetadata]).toEqual([
    didDocument,
    didDocumentMetadata,
  ]);
}

describe.skipIf(!hasVectors)('the Sidetree vectors', () => {
  test('are all tried here', () => {
    const tried = [
      'ion-lifecycle',
      'spec-did',
      'spec-first-long-form-example',
      'spec-resolution-long-form',
      ...STEPS.flatMap((step) => [`spec-op-${step}`, `spec-resolution-${step}`]),
    ];
    expect(
      vectorRows('sidetree')
        .map(({ path }) => path)
        .sort(),
    ).toEqual(tried.map((name) => `sidetree/${name}.json`).sort());
  });

  test.each(STEPS)("the specification's operations up to %s give its result", async (step) => {
    const applied = operations().slice(0, STEPS.indexOf(step) + 1);
    expect(await compileOperations(read('spec-did').shortFormDid, applied)).toEqual(
      read(`spec-resolution-${step}`),
    );
    expect(await verifyHistory(asLog(applied))).toMatchObject({
      valid: true,
      versions: applied.length,
    });
  });

  test('the long form resolves with no node, and the pre-1.0 one does not', async () => {
    await expectResolvesTo(read('spec-did').longFormDid, read('spec-resolution-long-form'));
    expect(
      (await resolve(read('spec-first-long-form-example').longFormDid)).didResolutionMetadata.error,
    ).toBe('invalidDid');
    expect((await resolve(read('spec-did').shortFormDid)).didResolutionMetadata.error).toBe(
      'notFound',
    );
    expect(
      (await resolve(read('spec-did').longFormDid.replace('EiDyO', 'EiDyP'))).didResolutionMetadata
        .error,
    ).toBe('invalidDid');
  });

  test("the reference's own life cycle is reproduced", async () => {
    const { longFormDid, unpublished, steps } = read('ion-lifecycle');
    await expectResolvesTo(longFormDid, unpublished);
    for (const [index, { resolution }] of steps.entries()) {
      expect(
        await compileOperations(
          resolution.didDocument.id,
          steps.slice(0, index + 1).map(({ request }) => request),
        ),
      ).toEqual(resolution);
    }
  });

  test('an operation that does not apply is skipped when compiling, and named when verifying', async () => {
    const [create, update] = operations();
    const did = read('spec-did').shortFormDid;
    for (const bad of [
      { ...update, signedData: update.signedData.replace(/.{6}(..)$/, 'AAAAAA$1') },
      { ...update, delta: { ...update.delta, patches: [] } },
    ]) {
      expect(await compileOperations(did, [create, bad])).toEqual(read('spec-resolution-create'));
      expect(await compileOperations(did, [create, bad, update, update])).toEqual(
        read('spec-resolution-update'),
      );
      expect(await verifyHistory(asLog([create, bad]))).toMatchObject({
        valid: false,
        error: { entry: 2 },
      });
    }
  });
});

test('the standard patch actions that ION lacks are read', () => {
  const patches = [
    { action: 'add-also-known-as', uris: ['did:example:a', 'did:example:b'] },
    { action: 'remove-also-known-as', uris: ['did:example:a', 'did:example:absent'] },
    { action: 'ietf-json-patch', patches: [{ op: 'add', path: '/note', value: 1 }] },
  ];
  expect(patches.reduce(applyPatch, {})).toEqual({ alsoKnownAs: ['did:example:b'], note: 1 });
});

test('a file cannot pass off a bare claim as a verified state', async () => {
  const did = `did:ion:${'EiA'.padEnd(46, 'A')}`;
  const state = { content: {}, updateCommitment: null, recoveryCommitment: null };
  expect(await verifyHistory(asLog([{ type: 'trusted', did, state }]))).toMatchObject({
    valid: false,
    error: { code: 'invalid_entry' },
  });
});
