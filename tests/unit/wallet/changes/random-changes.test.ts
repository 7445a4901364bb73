import fc from 'fast-check';
import { expect, test } from 'vitest';
import { verifyHistory } from '../../../../lib/index';
import { judge, parseLog } from '../../../support/other-implementations/didwebvh-ts';
import { keyNamed } from '../../../support/forge';
import { newWallet } from '../../../support/test-wallet';

const pick = (items, n) => items[n % items.length];
const word = (n) => `n${n % 1000}`;

/** Each makes an edit from the DID as it stands and a random number, or nothing if it cannot. */
const EDITS = [
  (_, n) => ({
    type: 'addKey',
    keyType: pick(['Ed25519', 'P-256'], n),
    relationships: ['authentication', 'assertionMethod'].slice(n % 3),
  }),
  () => ({ type: 'addKey', keyType: 'X25519', relationships: ['keyAgreement'] }),
  (_, n) => ({
    type: 'addOutsideKey',
    publicKey: keyNamed(word(n)).multikey,
    relationships: ['capabilityInvocation'],
  }),
  ({ keys }, n) => keys.length > 0 && { type: 'replaceKey', id: pick(keys, n).id },
  ({ keys }, n) => keys.length > 0 && { type: 'removeKey', id: pick(keys, n).id },
  (_, n) => ({
    type: 'addService',
    name: word(n),
    serviceType: 'Tÿpe "$&"',
    endpoint: `{"n": ${n / 7}, "é": ["\\u2028", "😀"]}`,
  }),
  ({ services }, n) => services.length > 0 && { type: 'removeService', id: pick(services, n).id },
  (_, n) => ({ type: 'addAlias', alias: `https://${word(n)}.example/` }),
  ({ aliases }, n) => aliases.length > 0 && { type: 'removeAlias', alias: pick(aliases, n) },
  ({ document, versionId }, n) => ({
    type: 'replaceDocument',
    editedFrom: versionId,
    json: JSON.stringify({ ...document, [n % 5]: n }),
  }),
  () => ({ type: 'rotateKeys' }),
  ({ control }) => ({ type: 'setPreRotation', on: control.commitments.length === 0 }),
  (_, n) => ({ type: 'addUpdateKey', publicKey: keyNamed(`co${n}`).multikey }),
  ({ updateKeys }) =>
    updateKeys.length > 1 && {
      type: 'removeUpdateKey',
      key: updateKeys.find(({ isOwn }) => !isOwn).key,
    },
  (_, n) => ({ type: 'setTtl', seconds: n }),
  (_, n) => ({ type: 'setWatchers', watchers: n % 2 ? [] : [`https://${word(n)}.example`] }),
  ({ twinDid }) => ({ type: 'setTwin', on: !twinDid }),
  (_, n) => ({ type: 'move', address: `${word(n % 3)}.example/${word(n % 2)}` }),
];

const step = fc.record({
  edit: fc.nat(EDITS.length - 1),
  n: fc.nat(100_000),
  pause: fc.constantFrom(0, 0, 1, 400, 999, 1000, 9000),
});

test('didwebvh-ts accepts the log after any sequence of changes, some within one second', async () => {
  let written = 0;
  const property = fc.asyncProperty(
    fc.boolean(),
    fc.array(step, { minLength: 4, maxLength: 20, size: 'max' }),
    fc.boolean(),
    async (preRotation, steps, deactivates) => {
      const wallet = await newWallet();
      const id = await wallet.create({ preRotation });
      for (const { edit, n, pause } of steps) {
        wallet.time += pause;
        const before = await wallet.get(id);
        const made = EDITS[edit](before, n);
        if (!made) continue;
        const refusal = await wallet.change(id, made).then(
          () => undefined,
          ({ code }) => code,
        );
        if (refusal) expect(['invalid_change', 'invalid_document']).toContain(refusal);
        expect((await wallet.get(id)).entries).toBe(before.entries + (refusal ? 0 : 1));
      }
      if (deactivates) await wallet.change(id, { type: 'deactivate' });

      const log = await wallet.log(id);
      const { did, versionId } = await wallet.get(id);
      expect(await judge(log)).toMatchObject({
        did,
        meta: { versionId, deactivated: deactivates },
      });
      expect(await verifyHistory(log)).toMatchObject({ valid: true, warnings: [] });
      written += parseLog(log).length;
    },
  );
  await fc.assert(property, { seed: 20260101, numRuns: 30 });
  expect(written).toBeGreaterThan(250);
}, 180_000);
