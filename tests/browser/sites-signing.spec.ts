import { createPublicKey } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { base58 } from '@scure/base';
import { jwtVerify } from 'jose';
import { verifyHistory } from '../../lib/resolver/verify-history';
import { verifySignIn } from '../../lib/verifier/verify-sign-in';
import { audit } from '../support/browser/audit';
import { expect, test } from '../support/browser/fixtures';
import { answered, callFrom, startCall } from '../support/browser/site';
import { openTool, quickChange, quickStart } from '../support/browser/steps';
import { theirSign, theirVerify } from '../support/other-implementations/digital-bazaar';
import { alice, asLog, dave, forgeEntries, witnessList } from '../support/forge';

const CONTEXT = ['https://www.w3.org/ns/credentials/v2'];
const SPKI_PREFIXES = {
  32: '302a300506032b6570032100',
  33: '3039301306072a8648ce3d020106082a8648ce3d030107032200',
};

const keyFrom =
  (document) =>
  ({ kid }) => {
    const raw = base58
      .decode(document.verificationMethod.find(({ id }) => id === kid).publicKeyMultibase.slice(1))
      .slice(2);
    return createPublicKey({
      key: Buffer.concat([Buffer.from(SPKI_PREFIXES[raw.length], 'hex'), raw]),
      format: 'der',
      type: 'spki',
    });
  };

test('the demo uses the whole API, and accepts each challenge once @sites @firefox', async ({
  wallet,
  demo,
}) => {
  const { did } = await quickStart(wallet, demo.host);
  const site = await wallet.open(demo.origin);
  const approve = async (button, answer) => {
    await site.click(button);
    await (await wallet.nextApproval()).click(answer);
  };
  await site.see('Wallets in this browser: Logbook');
  await approve('Sign in', 'Sign in');
  await site.see('There is nothing at');
  await site.upload('#upload', (await wallet.tab.download('Download did.jsonl')).path);
  await site.see('Published at');

  await site.page.evaluate(() => {
    const send = fetch;
    window.fetch = (url, init) => {
      if (url.endsWith('/api/sign-in')) window.posted = init.body;
      return send(url, init);
    };
  });
  await approve('Sign in with a JWT', 'Sign in');
  await site.see(`Signed in as ${did}`);
  const replay = () =>
    fetch('/api/sign-in', { method: 'POST', body: window.posted }).then((response) =>
      response.text(),
    );
  expect(await site.page.evaluate(replay)).toContain('used up');

  await site.click('Disconnect');
  await site.see('Disconnected');
  await site.click('Check the connection');
  await site.see('Not connected');
  await approve('Connect', 'Reject');
  await site.see('The request was declined');
  await approve('Connect', 'Connect');
  await site.see(`Connected to ${did}`);
  await approve('Sign a credential', 'Sign');
  await site.see(`verified a credential from ${did}`);
  await approve('Sign a token', 'Sign');
  await site.see(`verified a token from ${did}`);
});

test("the wallet's signatures verify in Digital Bazaar's suite and in jose @sites", async ({
  wallet,
  site,
}) => {
  const { id, did, document, keys } = await quickStart(wallet, 'example.com');
  const page = await wallet.open(site.origin());
  const signed = async (method, request, button = 'Sign', inspect?) =>
    (await answered(wallet, page, method, request, button, inspect)).value;

  const { presentation } = await signed('signIn', { challenge: 'c1' }, 'Sign in', (window) =>
    window.see('not published yet'),
  );
  expect(
    await theirVerify(presentation, document, { challenge: 'c1', domain: site.origin() }),
  ).toBe(1);
  expect(Date.parse(presentation.proof.expires) - Date.parse(presentation.proof.created)).toBe(
    300_000,
  );

  const credential = {
    '@context': CONTEXT,
    type: ['VerifiableCredential'],
    issuer: did,
    credentialSubject: { name: 'Zoë', n: 1e21 },
  };
  const cosigned = await signed('signDocument', {
    document: await theirSign(credential, dave, dave.url),
  });
  const daveDocument = {
    id: dave.did,
    '@context': document['@context'],
    assertionMethod: [dave.url],
    verificationMethod: [
      { id: dave.url, type: 'Multikey', controller: dave.did, publicKeyMultibase: dave.multikey },
    ],
  };
  expect([
    await theirVerify(cosigned, document),
    await theirVerify(cosigned, daveDocument),
  ]).toEqual([1, 1]);
  expect(await theirVerify({ ...cosigned, issuer: dave.did }, document)).toBe(0);

  const token = await signed('signJwt', {
    payload: { iss: 'did:example:forged', aud: site.origin() },
  });
  expect(await jwtVerify(token, keyFrom(document), { issuer: did })).toMatchObject({
    protectedHeader: { alg: 'EdDSA', kid: keys[1].id },
  });

  const removals = keys.map((key) => ({ type: 'removeKey', id: key.id }));
  await quickChange(wallet, id, ...removals, {
    type: 'addKey',
    keyType: 'P-256',
    relationships: ['authentication', 'assertionMethod'],
  });
  const p256 = keyFrom((await wallet.call('identity.get', { id })).document);
  const { format, jwt } = await signed('signIn', { challenge: 'c2' }, 'Sign in');
  expect(format).toBe('jwt');
  expect(
    await jwtVerify(jwt, p256, { audience: site.origin(), algorithms: ['ES256'] }),
  ).toMatchObject({ payload: { nonce: 'c2' } });
  expect((await jwtVerify(await signed('signJwt', { payload: { a: 1 } }), p256)).payload).toEqual({
    a: 1,
    iss: did,
  });
});

test("no proof passes as a log entry, a witness proof or another site's sign-in @sites", async ({
  wallet,
  site,
}) => {
  const { id, did, keys } = await quickStart(wallet, 'example.com');
  const [{ content: log }] = await wallet.call('identity.export', { id });
  const page = await wallet.open(site.origin());
  const sign = async (method, request) =>
    (await answered(wallet, page, method, request, 'Sign')).value;

  // Even logs that give the page-signing key every power do not accept its proofs.
  const pageKey = { multikey: keys[1].publicKey, did: `did:key:${keys[1].publicKey}` };
  const [first, second] = forgeEntries([
    { parameters: { updateKeys: [alice.multikey, pageKey.multikey] } },
    {},
  ]);
  const entry = await sign('signDocument', { document: { ...second, proof: undefined } });
  expect(await verifyHistory(asLog([first, { ...entry, proof: [entry.proof] }]))).toMatchObject({
    error: { code: 'invalid_proof', entry: 2 },
  });

  const witnessed = forgeEntries([{ parameters: { witness: witnessList(1, pageKey) } }]);
  const record = await sign('signDocument', { document: { versionId: witnessed[0].versionId } });
  const witnessFile = JSON.stringify([{ ...record, proof: [record.proof] }]);
  expect(await verifyHistory(asLog(witnessed), { witnessFile })).toMatchObject({
    error: { code: 'witness_threshold_not_met' },
  });

  const bank = {
    origin: 'https://bank.example',
    challenge: 'c',
    fetch: async () => new Response(log),
  };
  const jwt = await sign('signJwt', {
    payload: { aud: bank.origin, nonce: 'c', exp: Math.floor(Date.now() / 1000) + 200 },
  });
  await expect(verifySignIn({ did, format: 'jwt', jwt }, bank)).rejects.toMatchObject({
    code: 'wrong_purpose',
  });
  const own = (
    await answered(
      wallet,
      page,
      'signIn',
      { challenge: 'c', origin: bank.origin, domain: bank.origin },
      'Sign in',
    )
  ).value;
  await expect(verifySignIn(own, bank)).rejects.toMatchObject({ code: 'wrong_origin' });
  expect(await verifySignIn(own, { ...bank, origin: site.origin() })).toMatchObject({ did });
});

test('the window shows the origin in ASCII, and page text as text @sites @firefox', async ({
  wallet,
  site,
}) => {
  await quickStart(wallet, 'example.com');
  const page = await wallet.open(site.origin('bücher'));
  const payload = {
    aud: 'https://bank.example',
    note: '<img src=x onerror=alert(1)>',
    pay: { to: 'al\u202Eecila\nmallory' },
  };
  const call = await startCall(page, 'signJwt', { payload });
  const window = await wallet.nextApproval();
  for (const text of [
    site.origin('xn--bcher-kva'),
    payload.note,
    'pay › to',
    'al⟨U+202E⟩ecila⟨U+000A⟩mallory',
    'has hidden characters',
    'meant for "https://bank.example"',
    '#assert-',
  ]) {
    await window.see(text);
  }
  await window.click('Show the raw form');
  await window.see('"aud": "https://bank.example"');
  await window.waitUntilGone('main img');
  await audit(window, 'approve hidden characters');
  await window.click('Reject');
  expect(await call.outcome()).toEqual({ code: 'rejected' });
});

test('content that overflows the window must be scrolled through before it is signed @sites @firefox', async ({
  wallet,
  site,
}) => {
  await quickStart(wallet, 'example.com');
  const document = { padding: ' '.repeat(20_000), clause: 'I owe you everything' };
  const outcome = await answered(
    wallet,
    await wallet.open(site.origin()),
    'signDocument',
    { document },
    'Sign',
    async (window) => {
      await window.see('There is more to read');
      // Long after the delay that every request has.
      await sleep(1500);
      await window.seeDisabled('Sign');
      await audit(window, 'approve with more to read');
    },
  );
  expect(outcome.value).toMatchObject(document);
});

test('the sites screen shows what was signed, and can block and forget @sites', async ({
  wallet,
  site,
}) => {
  const { did } = await quickStart(wallet, 'example.com');
  const { tab } = wallet;
  const page = await wallet.open(site.origin());
  await answered(wallet, page, 'signDocument', { document: { order: 'two lamps' } }, 'Sign');
  expect(await callFrom(page, 'getConnection')).toEqual({ value: { did } });
  expect(await callFrom(await wallet.open(site.origin('other')), 'getConnection')).toEqual({
    value: null,
  });

  // A tab behind another gets few frames, and each click waits for two.
  await tab.focus();
  await openTool(tab, 'Sites');
  await tab.see('Connected as Alice');
  await tab.click('What was signed');
  await tab.click('Show what was signed');
  await tab.see('two lamps');
  await tab.click('Close');

  await tab.click('Block');
  await tab.see('Blocked');
  expect(await callFrom(page, 'signIn', { challenge: 'c' })).toEqual({ code: 'rejected' });
  await tab.click('Unblock');
  await tab.see('Not connected');
  await answered(wallet, page, 'connect', {}, 'Connect');
  await tab.click('Forget');
  await tab.click('Forget the site');
  await tab.see('No sites yet');
  expect(await callFrom(page, 'getConnection')).toEqual({ value: null });
});
