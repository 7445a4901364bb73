import { browserOn, publishedDid, publishFrom } from './hosted-did';
import { phraseNumbered } from './walk/account';

export const BOBS_PHRASE = phraseNumbered(101);
export const USUAL_RIGHTS = ['change', 'documents', 'signIn'];

export const serviceNamed = (name) => ({
  type: 'addService',
  name,
  serviceType: 'Inbox',
  endpoint: 'https://example.com/inbox',
});
export const peopleOf = async (wallet, id) => (await wallet.call('people.get', { id })).people;
export const personNamed = async (wallet, id, name) =>
  (await peopleOf(wallet, id)).find((person) => person.name === name);

export async function askToJoin(wallet, did) {
  const { id } = await wallet.call('join.ask', { did, name: 'The firm', contact: 'Alice' });
  return (await wallet.call('people.get', { id })).request;
}

export async function changeAndPublish(wallet, id, edit) {
  const review = await wallet.change(id, edit);
  await publishFrom(wallet, id);
  return review;
}

/** Alice's DID, which Bob has joined. Both have the newest entry. */
export async function team({ rights = USUAL_RIGHTS, ...options } = {}) {
  const { wallet: alice, host, id, did } = await publishedDid(options);
  const bob = await browserOn(host, BOBS_PHRASE);
  const request = await askToJoin(bob, did);
  const review = await changeAndPublish(alice, id, {
    type: 'admit',
    request: request.text,
    name: 'Bob',
    rights,
  });
  await bob.catchUp(id);
  return { alice, bob, host, id, did, request, review };
}
