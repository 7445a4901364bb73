import { expect, test } from 'vitest';
import { judge } from '../../../support/other-implementations/didwebvh-ts';
import { bob, dave, forgeLog, witnessList } from '../../../support/forge';
import { newWallet } from '../../../support/test-wallet';

async function asWitness() {
  const wallet = await newWallet();
  const first = {
    parameters: { witness: witnessList(1, await wallet.call('witness.create', { name: 'Wendy' })) },
  };
  const logWith = (...later) =>
    forgeLog([first, ...later.map((n) => (typeof n === 'object' ? n : { state: { n } }))]);
  return {
    wallet,
    logWith,
    sign: (...later) => wallet.call('witness.sign', { log: logWith(...later) }),
  };
}

test('didwebvh-ts accepts the proof', async () => {
  const { sign, logWith } = await asWitness();
  expect((await judge(logWith(1), JSON.stringify([await sign(1)]))).doc.n).toBe(1);
});

test('after one child of an entry, no other is signed, nor any descendant of one', async () => {
  const { wallet, sign } = await asWitness();
  await sign('a', 'b');
  wallet.restartWorker();
  for (const fork of [['x'], ['a', 'x'], ['x', 'b'], ['a', 'x', 'c']]) {
    await expect(sign(...fork)).rejects.toMatchObject({ code: 'history_conflict' });
  }
  await sign('a');
  await expect(sign('a', 'x')).rejects.toMatchObject({ code: 'history_conflict' });
  await sign('a', 'b', 'c');
});

test('of two children that arrive at once, one is signed', async () => {
  const { sign } = await asWitness();
  expect(
    (await Promise.allSettled([sign('a'), sign('b')])).map(({ status }) => status).sort(),
  ).toEqual(['fulfilled', 'rejected']);
});

test('a log that is invalid, cut off or asks for others is refused', async () => {
  const { wallet, sign, logWith } = await asWitness();
  await expect(sign({ by: dave }, 'b')).rejects.toMatchObject({
    code: 'unauthorized_key',
    entry: 2,
  });
  await expect(
    wallet.call('witness.sign', { log: logWith('a').slice(0, -9) }),
  ).rejects.toMatchObject({ code: 'invalid_json' });
  const log = forgeLog([{ parameters: { witness: witnessList(1, bob) } }]);
  await expect(wallet.call('witness.sign', { log })).rejects.toMatchObject({
    code: 'not_a_witness',
  });
});

test('the phrase brings back a witness identity, with a warning that its records are gone', async () => {
  const { logWith } = await asWitness();
  const review = await (await newWallet()).call('witness.review', { log: logWith('a') });
  expect(review.cautions[0]).toContain('no copy of this log');
});
