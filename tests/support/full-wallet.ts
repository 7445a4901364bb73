import { expect, vi } from 'vitest';
import { alice, bob, forgeLog, proofOver, witnessList } from './forge';
import { issue } from './issuing';
import { memoryHost } from './servers/memory-host';
import { PAPER_PHRASE } from './secrets';
import { newWallet } from './test-wallet';

export const SITE = { origin: 'https://site.example', frameId: 0, tab: { id: 1 } };

export const credentialAbout = (id) =>
  JSON.stringify({
    type: ['VerifiableCredential'],
    credentialSubject: { id },
    proof: proofOver({}, bob),
  });

/** Leaves a page's request waiting, and gives its id. */
export async function requestFromPage(wallet, method, params, sender = SITE) {
  const id = crypto.randomUUID();
  void wallet.send({ kind: 'page.call', id, method, json: JSON.stringify(params) }, sender);
  await vi.waitFor(() =>
    expect(JSON.stringify(wallet.session.get('requests'))).toMatch(
      new RegExp(`${id}.*"windowId":\\d`),
    ),
  );
  return id;
}

/** Signs in to `SITE` at the real time, which is what a verifier goes by. */
export async function signInWith(wallet, identityId) {
  const { session } = wallet;
  const clone = Object.assign(await wallet.clone(), { time: Date.now() });
  clone.session.set('unlocked', {
    ...session.get('unlocked'),
    unlockedAt: clone.time,
  });
  clone.session.delete('lastAction');
  const id = await requestFromPage(clone, 'signIn', { challenge: 'c' });
  const { key } = (await clone.call('approval.get', { id })).choices.find(
    ({ identity }) => identity.id === identityId,
  );
  await clone.call('approval.approve', { id, identityId, keyId: key.id });
  const { json } = await clone.send({ kind: 'page.call', id, method: '', json: '' }, SITE);
  return { signIn: JSON.parse(json), expected: { origin: SITE.origin, challenge: 'c' } };
}

/** A wallet with a record of every kind. */
export async function fullWallet() {
  const [wallet, host] = [await newWallet(), memoryHost()];
  wallet.fetch = host.fetch;
  const plain = await wallet.create({ name: 'Plain' });
  const { did, keys } = await wallet.get(plain);
  await wallet.call('credential.add', { id: plain, file: credentialAbout(did) });
  const issued = await issue(wallet, plain, { asTwin: false, form: 'jwt' });
  await wallet.call('uploads.set', {
    id: plain,
    url: 'https://example.com',
    username: 'u',
    password: 'p',
  });
  await wallet.call('host.publish', { id: plain });
  await wallet.call('resolver.resolve', { didUrl: did });
  await wallet.call('approval.approve', {
    id: await requestFromPage(wallet, 'signIn', { challenge: 'c' }),
    identityId: plain,
    keyId: keys[0].id,
  });
  await wallet.call('site.setBlocked', { origin: 'https://pest.example', blocked: true });
  await wallet.call('wallet.setLockTime', { minutes: 60 });

  const paper = await wallet.create({
    name: 'Paper',
    address: 'paper.example',
    paperPhrase: PAPER_PHRASE,
  });
  const source = { kind: 'log', log: forgeLog([{}], { address: 'imported.example' }) };
  const { id: imported } = await wallet.call('import.add', {
    name: 'Imported',
    source,
    keys: alice.secretMultikey,
  });

  const drafted = await wallet.create({
    name: 'Drafted',
    address: 'drafted.example',
    witnessPolicy: { threshold: 1, witnesses: [bob.did] },
  });
  await wallet.witness(drafted, [bob]);
  await wallet.change(drafted, { type: 'addAlias', alias: 'did:example:discarded' });
  await wallet.call('draft.request', { id: drafted });
  await wallet.call('draft.discard', { id: drafted });
  await wallet.change(drafted, { type: 'rotateKeys' });

  const witness = await wallet.call('witness.create', { name: 'Wendy' });
  const witnessedLog = (...later) =>
    forgeLog([
      { parameters: { witness: witnessList(1, witness) } },
      ...later.map((n) => ({ state: { n } })),
    ]);
  await wallet.call('witness.sign', { log: witnessedLog('a') });
  return { wallet, host, witnessedLog, issued, ids: { plain, paper, imported, drafted } };
}
