// A thief is a copy of the unlocked wallet, with access to the host.
import { expect } from 'vitest';
import { publishedDid, publishFrom } from './hosted-did';
import { PAPER_PHRASE, PASSWORD, THIRD_PHRASE } from './secrets';
import { NOT_MINE } from './test-wallet';

export const SERVICE = {
  type: 'addService',
  name: 'pay',
  serviceType: 'Payments',
  endpoint: 'https://thief.example',
};
export const TO_PAPER = { type: 'setPaperPhrase', phrase: PAPER_PHRASE };

/** A live DID, whose thief has published these edits, each as an entry. The owner has not looked. */
export async function robbed(edits, options = {}) {
  const published = await publishedDid(options);
  const { wallet, id } = published;
  const thief = await wallet.clone();
  for (const edit of edits) await thief.change(id, edit);
  if (edits.length > 0) await publishFrom(thief, id);
  return { ...published, thief };
}

export async function disown(wallet, id, answer = NOT_MINE) {
  await wallet.call('host.check', { id });
  return wallet.answer(id, answer);
}

export const exposureOf = (wallet, id) => wallet.call('exposure.ofDid', { id });

export const expose = (wallet, phrase = THIRD_PHRASE) =>
  wallet.call('exposure.begin', { password: PASSWORD, phrase });

/** Does what the wallet says, until it says nothing more that can be done. Gives the steps. */
export async function followSteps(wallet, id, extra = {}) {
  const actions = {
    'secure-host': () => wallet.call('exposure.hostSecured', { id }),
    'new-phrase': () => expose(wallet),
    repair: async () => wallet.change(id, (await exposureOf(wallet, id)).edits, extra),
    publish: () => publishFrom(wallet, id),
    check: () => wallet.call('host.check', { id }),
    ...extra.actions,
  };
  const steps = [];
  for (let { next } = await wallet.get(id); actions[next]; { next } = await wallet.get(id)) {
    expect(steps.push(next), steps.join()).toBeLessThan(10);
    await actions[next]();
  }
  return steps;
}

/** The status in the DID's page and in the list, which must agree, and how far it is from "Clear". */
export async function shownOf(wallet, id) {
  const { status, exposureStatus } = await wallet.get(id);
  expect((await wallet.list()).find((each) => each.id === id).status).toBe(status);
  return [status, exposureStatus];
}
