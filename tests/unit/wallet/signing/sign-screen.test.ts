import { expect, test } from 'vitest';
import { verifyJwt } from '../../../../lib/verifier/verify-jwt';
import { readTypedContent } from '../../../../lib/wallet/signing/typed-content';
import { readPageRequest } from '../../../../lib/wallet/sites/page-request';
import { requestFromPage, SITE } from '../../../support/full-wallet';
import { LOG, publishedDid } from '../../../support/hosted-did';
import { theirVerify } from '../../../support/other-implementations/digital-bazaar';
import { joseVerify } from '../../../support/other-implementations/jose';
import { CREDENTIAL, signAs } from '../../../support/signing';
import { newWallet } from '../../../support/test-wallet';

test('a credential gets its issuer, as a proof that Digital Bazaar accepts or as a vc+jwt', async () => {
  const { wallet, id, did, document } = await publishedDid();
  const signed = await signAs(
    wallet,
    id,
    { ...CREDENTIAL, issuer: { name: 'Club' } },
    { form: 'proof' },
  );
  expect(signed.issuer).toEqual({ name: 'Club', id: did });
  expect(await theirVerify(signed, document)).toBe(1);

  const { payload, protectedHeader } = await joseVerify(await signAs(wallet, id), document);
  expect(payload).toEqual({ ...CREDENTIAL, issuer: did, iss: did });
  expect(protectedHeader).toEqual({
    alg: 'EdDSA',
    typ: 'vc+jwt',
    kid: document.assertionMethod[0],
  });
  expect((await joseVerify(await signAs(wallet, id, { a: 1 }), document)).protectedHeader.typ).toBe(
    'JWT',
  );
});

test("a second signature leaves the first one's issuer alone", async () => {
  const { wallet, id, did } = await publishedDid();
  const second = await wallet.create({ address: 'second.example' });
  const signed = await signAs(
    wallet,
    second,
    await signAs(wallet, id, CREDENTIAL, { form: 'proof' }),
    { form: 'proof' },
  );
  expect(signed).toMatchObject({ issuer: did, proof: [{}, {}] });
});

test('a DID signs as its twin, for a verifier that reads only did.json', async () => {
  const { host, wallet, id, twinDid } = await publishedDid({ twin: true });
  const twin = JSON.parse(host.files.get(LOG.replace('jsonl', 'json')));
  const signed = await signAs(wallet, id, CREDENTIAL, { form: 'proof', asTwin: true });
  expect([signed.issuer, await theirVerify(signed, twin)]).toEqual([twinDid, 1]);
  const token = await signAs(wallet, id, CREDENTIAL, { asTwin: true });
  expect(await verifyJwt(token, { fetch: host.fetch })).toMatchObject({
    did: 'did:web:example.com',
  });
  await expect(signAs(wallet, await wallet.create(), CREDENTIAL, { asTwin: true })).rejects.toThrow(
    'twin',
  );
});

test.each([
  ['', 'empty_file'],
  ['[1]', 'invalid_json'],
  ['{"a": 1, "a": 2}', 'invalid_json'],
  [JSON.stringify({ ...CREDENTIAL, vc: {} }), 'invalid_request'],
  [JSON.stringify({ a: 'a'.repeat(2 ** 20) }), 'too_large'],
])('bad content %# is refused', async (file, code) => {
  await expect(
    (await newWallet()).call('sign.preview', { file, form: 'jwt' }),
  ).rejects.toMatchObject({ code });
});

test('a page gets a vc+jwt, and no other typ', async () => {
  const { wallet, id: identityId, did, document } = await publishedDid();
  const id = await requestFromPage(wallet, 'signJwt', {
    payload: { ...CREDENTIAL, issuer: 'did:example:a' },
    type: 'vc+jwt',
  });
  const [choice] = (await wallet.call('approval.get', { id })).choices;
  expect(choice).toMatchObject({
    filled: { issuer: did },
    cautions: [expect.stringContaining('is replaced')],
  });
  await wallet.call('approval.approve', { id, identityId, keyId: choice.key.id });
  const call = (params, callId = crypto.randomUUID()) =>
    wallet.send(
      { kind: 'page.call', id: callId, method: 'signJwt', json: JSON.stringify(params) },
      SITE,
    );
  expect(await joseVerify(JSON.parse((await call({}, id)).json), document)).toMatchObject({
    protectedHeader: { typ: 'vc+jwt' },
    payload: { issuer: did, iss: did },
  });
  for (const params of [
    { payload: {}, type: 'dpop+jwt' },
    { payload: {}, type: 'vc+jwt' },
  ])
    expect(await call(params)).toMatchObject({ code: 'invalid_request' });
});

test.each([{ _sd: ['digest'] }, { list: [{ '...': 'digest' }] }])(
  'no token with digests of hidden claims is signed: %j',
  (payload) => {
    const refusal = expect.objectContaining({ code: 'invalid_request' });
    expect(() =>
      readPageRequest('signJwt', JSON.stringify({ payload }), 'https://site.example'),
    ).toThrow(refusal);
    expect(() => readTypedContent({ file: JSON.stringify(payload), form: 'jwt' }, 0)).toThrow(
      refusal,
    );
  },
);
