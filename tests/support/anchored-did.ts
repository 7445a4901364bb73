import { expect } from 'vitest';
import { PASSWORD, THIRD_PHRASE } from './secrets';
import { referenceNode } from './servers/sidetree-node';
import { newWallet } from './test-wallet';

export const NODE = 'https://node.example';

export const service = (name, endpoint = 'https://a.example') => ({
  type: 'addService',
  name,
  serviceType: 'T',
  endpoint,
});

export async function onNode(node) {
  const wallet = await newWallet();
  const offline = wallet.fetch;
  wallet.fetch = (url, init) => (new URL(url).origin === NODE ? node.fetch : offline)(url, init);
  await wallet.call('network.set', { sidetreeNode: NODE, sidetreeMethod: 'ion', gateway: '' });
  return wallet;
}

export async function anchor(wallet, id, node) {
  await wallet.call('host.publish', { id });
  await node.anchor();
  await wallet.call('host.check', { id });
  const { hasDraft, status, exposureStatus } = await wallet.get(id);
  // A thief's own wallet knows that the recovery key is exposed.
  expect([hasDraft, status]).toEqual([
    false,
    expect.stringMatching(exposureStatus === 'exposed' ? /^at-risk$/ : /^(live|deactivated)$/),
  ]);
}

/** A Sidetree DID that the reference implementation has anchored. */
export async function anchored(options = {}) {
  const node = referenceNode();
  const wallet = await onNode(node);
  const id = await wallet.create({ format: 'sidetree', ...options });
  await anchor(wallet, id, node);
  return {
    node,
    wallet,
    ...(await wallet.get(id)),
    async apply(by, edits, extra?) {
      const review = await by.change(id, edits, extra);
      await anchor(by, id, node);
      return review;
    },
    async restore(did) {
      const empty = await onNode(node);
      await empty.call('import.add', { name: 'Again', source: { kind: 'did', did } });
      return empty;
    },
  };
}

/** A copy of the wallet whose new keys come from a phrase that the owner does not have. */
export async function thiefOf(wallet) {
  const thief = await wallet.clone();
  await thief.call('exposure.begin', { password: PASSWORD, phrase: THIRD_PHRASE });
  return thief;
}
