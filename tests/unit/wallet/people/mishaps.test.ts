import { expect, test } from 'vitest';
import { bob as outsider } from '../../../support/forge';
import { credentialAbout } from '../../../support/full-wallet';
import {
  browserOn,
  checked,
  LOG,
  publishedDid,
  publishFrom,
  restoredOn,
  ROTATE,
} from '../../../support/hosted-did';
import { parseLog } from '../../../support/other-implementations/didwebvh-ts';
import { PAPER_PHRASE } from '../../../support/secrets';
import { signAs } from '../../../support/signing';
import {
  askToJoin,
  BOBS_PHRASE,
  changeAndPublish,
  peopleOf,
  personNamed,
  serviceNamed,
  team,
} from '../../../support/team';
import { expose, exposureOf, TO_PAPER } from '../../../support/theft';

const WHOIS = 'https://example.com/whois.vp';

const removing = async (wallet, id, name) => ({
  type: 'removePerson',
  person: (await personNamed(wallet, id, name)).id,
  keepsSignatures: false,
});
const outcomeOf = (attempt) =>
  attempt.then(
    () => 'done',
    ({ message }) => message,
  );
const signInKeyOf = async (wallet, id) =>
  (await wallet.get(id)).keys.find(
    ({ isHeld, relationships }) => isHeld && relationships.includes('authentication'),
  );
const namesInWhois = (host) =>
  JSON.parse(host.files.get(WHOIS) ?? '{}').verifiableCredential?.map(({ name }) => name) ?? [];

async function showCredential(wallet, id, name, isPublished = true) {
  const { did } = await wallet.get(id);
  const file = JSON.stringify({ ...JSON.parse(credentialAbout(did)), name });
  await wallet.call('credential.add', { id, file });
  const [{ credentialId }] = (await wallet.call('credentials.list', { id })).credentials;
  await wallet.call('credential.setPublished', { id, credentialId, isPublished });
}

test("a colleague who lists one of the user's former public keys can still be removed", async () => {
  const { alice, bob, id } = await team();
  const { publicKey } = await signInKeyOf(alice, id);
  await changeAndPublish(alice, id, ROTATE);
  await bob.catchUp(id);
  await changeAndPublish(bob, id, [
    { type: 'removeKey', id: (await signInKeyOf(bob, id)).id },
    { type: 'addOutsideKey', publicKey, relationships: ['authentication'] },
  ]);
  const { isNews } = await alice.catchUp(id);
  const { entries } = await alice.call('identity.timeline', { id, limit: 1 });
  expect(
    [entries[0].signedBy, await outcomeOf(alice.change(id, await removing(alice, id, 'Bob')))],
    `shown as news: ${isNews}`,
  ).toEqual(['the key of Bob', 'done']);
});

test('a colleague who lists their first update key again keeps no key after their removal', async () => {
  const { alice, bob, host, id } = await team({ preRotation: false });
  const first = parseLog(host.files.get(LOG)).at(-1).parameters.updateKeys.at(-1);
  await changeAndPublish(bob, id, ROTATE);
  await changeAndPublish(bob, id, { type: 'addUpdateKey', publicKey: first });
  await alice.catchUp(id);
  for (const { id: person, isOwn } of await peopleOf(alice, id))
    if (!isOwn)
      await changeAndPublish(alice, id, { type: 'removePerson', person, keepsSignatures: false });
  await bob.catchUp(id);
  expect(await outcomeOf(bob.change(id, serviceNamed('still-here')))).not.toBe('done');
});

test('a request to join does not silence the alarm of an owner whose update key is on paper', async () => {
  const { wallet, id, did } = await publishedDid();
  await changeAndPublish(wallet, id, TO_PAPER);
  const thief = await wallet.clone();
  await outcomeOf(askToJoin(wallet, did));
  await thief.change(
    id,
    { type: 'addUpdateKey', publicKey: outsider.multikey },
    { paperPhrase: PAPER_PHRASE },
  );
  await publishFrom(thief, id);
  expect((await checked(wallet, id))[0]).toBe('host-ahead');
});

test('a colleague who has asked for more rights still has to answer for their removal', async () => {
  const { alice, bob, id, did } = await team({ rights: ['documents', 'signIn'] });
  await outcomeOf(askToJoin(bob, did));
  await changeAndPublish(alice, id, await removing(alice, id, 'Bob'));
  expect((await checked(bob, id))[0]).toBe('host-ahead');
});

test('a whois file signed by a removed colleague is not signed again by the owner', async () => {
  const { alice, bob, host, id } = await team();
  await changeAndPublish(alice, id, await removing(alice, id, 'Bob'));
  await showCredential(bob, id, 'put there after removal');
  host.files.set(WHOIS, (await bob.files(id))['whois.vp']);
  await alice.call('host.check', { id });
  expect((await alice.files(id))['whois.vp'] ?? '').not.toContain('put there after removal');
});

test('a credential that its holder takes back stays out after a colleague has restored', async () => {
  const { alice, host, id, did } = await team();
  await showCredential(alice, id, 'private again');
  await publishFrom(alice, id);
  const bob = await restoredOn(host, did, BOBS_PHRASE);
  await showCredential(alice, id, 'private again', false);
  await publishFrom(alice, id);
  expect(namesInWhois(host)).toEqual([]);
  await changeAndPublish(bob, id, ROTATE);
  expect(namesInWhois(host)).toEqual([]);
});

test('the review says so when a newcomer can witness their own changes alone', async () => {
  const { wallet: alice, host, id, did } = await publishedDid();
  await alice.change(id, {
    type: 'setWitnesses',
    policy: { threshold: 1, witnesses: [outsider.did] },
  });
  await alice.witness(id, [outsider]);
  await publishFrom(alice, id);
  const { text } = await askToJoin(await browserOn(host, BOBS_PHRASE), did);
  const { cautions } = await alice.change(id, {
    type: 'admit',
    request: text,
    name: 'Bob',
    rights: ['change', 'witness'],
  });
  const { parameters } = parseLog(await alice.call('draft.request', { id })).at(-1);
  expect(
    parameters.witness.threshold > 1 || /alone|can remove you/.test(cautions.join()),
    cautions.join(' | '),
  ).toBe(true);
});

test("an update key added through the rules is not taken for its author's", async () => {
  const { alice, bob, id } = await team({ format: 'did:webplus' });
  const present = (await alice.get(id)).updateKeys.map(({ key }) => key);
  const of = [outsider.multikey, ...present].map((key) => ({ weight: 1, key }));
  await changeAndPublish(alice, id, { type: 'setUpdateRules', rule: { weight: 1, needed: 1, of } });
  await bob.catchUp(id);
  await changeAndPublish(alice, id, ROTATE);
  await bob.catchUp(id);
  const { entries } = await bob.call('identity.timeline', { id, limit: 1 });
  const others = (await peopleOf(alice, id)).filter(({ isOwn }) => !isOwn);
  expect([entries[0].signedBy, others.length]).toEqual(['the key of Alice', 2]);
});

test('a rotation leaves the signing key of a colleague who no longer has an update key in use', async () => {
  const { alice, bob, id } = await team();
  await changeAndPublish(bob, id, ROTATE);
  await alice.catchUp(id);
  const { key } = (await alice.get(id)).updateKeys.find(({ isOwn }) => !isOwn);
  await changeAndPublish(alice, id, { type: 'removeUpdateKey', key });
  await bob.catchUp(id);
  expect(await outcomeOf(signAs(bob, id))).toBe('done');
  await changeAndPublish(alice, id, ROTATE);
  await bob.catchUp(id);
  expect(await outcomeOf(signAs(bob, id))).toBe('done');
});

test('a request made from a phrase that is since exposed is no longer offered', async () => {
  const { host, id, did } = await publishedDid();
  const bob = await browserOn(host, BOBS_PHRASE);
  const { text } = await askToJoin(bob, did);
  await expose(bob);
  expect((await bob.call('people.get', { id })).request?.text).not.toBe(text);
});

test('an entry by someone whom the user has removed is no news when it displaces the removal', async () => {
  const { alice, bob, id } = await team();
  await alice.change(id, await removing(alice, id, 'Bob'));
  await changeAndPublish(bob, id, ROTATE);
  expect((await checked(alice, id))[0]).toBe('host-differs');
});

test("a request for a DID whose path holds this DID's SCID is refused", async () => {
  const { wallet: alice, host, id } = await publishedDid();
  const other = await publishedDid({ address: `other.example/${id}` }, host);
  const { text } = await askToJoin(await browserOn(host, BOBS_PHRASE), other.did);
  expect(await outcomeOf(alice.call('join.read', { id, request: text }))).toContain(
    'This request is for',
  );
});

test.each(['removal', 'leaving'])('%s is possible where both must sign', async (kind) => {
  const { alice, id } = await team({ format: 'did:webplus' });
  await changeAndPublish(alice, id, { type: 'setThreshold', threshold: 2 });
  const edit =
    kind === 'removal'
      ? await removing(alice, id, 'Bob')
      : { type: 'leave', keepsSignatures: true };
  expect(await outcomeOf(alice.change(id, edit))).toBe('done');
});

test('a DID is not live while its proof of the domain is missing, whoever looks', async () => {
  const { alice, bob, host, id } = await team({ rights: ['change'] });
  await changeAndPublish(bob, id, { type: 'setDomainLinkage', on: true });
  await alice.catchUp(id);
  await publishFrom(alice, id);
  const url = 'https://example.com/.well-known/did-configuration.json';
  host.files.set(url, JSON.stringify({ ...JSON.parse(host.files.get(url)), linked_dids: [] }));
  expect(await checked(alice, id)).not.toEqual(['live']);
  expect(await checked(bob, id)).not.toEqual(['live']);
});

test('a sole owner with a spare update key does not sign a whois file of a revoked key again', async () => {
  const { wallet, host, id } = await publishedDid();
  await changeAndPublish(wallet, id, { type: 'addUpdateKey', publicKey: outsider.multikey });
  const thief = await wallet.clone();
  await showCredential(thief, id, 'planted');
  await expose(wallet);
  await changeAndPublish(wallet, id, (await exposureOf(wallet, id)).edits);
  host.files.set(WHOIS, (await thief.files(id))['whois.vp']);
  await wallet.call('host.check', { id });
  expect((await wallet.files(id))['whois.vp'] ?? '').not.toContain('planted');
});

test('a proof of the domain that nobody can sign is a warning, and no endless upload', async () => {
  const { wallet, id } = await publishedDid();
  const { keys } = await wallet.get(id);
  const signing = keys.find(({ relationships }) => relationships.includes('assertionMethod'));
  await changeAndPublish(wallet, id, { type: 'setDomainLinkage', on: true });
  await changeAndPublish(wallet, id, { type: 'removeKey', id: signing.id });
  expect(await checked(wallet, id)).toEqual(['live', 'unsignable_file']);
});
