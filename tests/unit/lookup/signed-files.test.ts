import fc from 'fast-check';
import { expect, test } from 'vitest';
import { envelopeOf } from '../../../lib/credentials/forms';
import { logOrSigned } from '../../../lib/credentials/signed-file';
import { checkSigned } from '../../../lib/lookup/check-signed';
import { readHistory } from '../../../lib/resolver/history/history';
import { signersInLog, signersOnNetwork } from '../../../lib/verifier/signers/signer-source';
import { walletOfEveryFormat } from '../../support/every-format';
import { alice, carol, dave, proofOver } from '../../support/forge';
import { memoryHost } from '../../support/servers/memory-host';
import { fuzz, mutatedJson, mutatedText } from '../../support/mutations';
import { asserting, EARLIER, signerAt } from '../../support/signer';

const signer = signerAt();
const source = signersInLog(await readHistory(signer.log, () => undefined, Date.now()));
const document = signer.document(carol, '#new');
const token = await signer.token(carol, '#new');
const byDave = (content) => JSON.stringify({ ...content, proof: proofOver(content, dave) });

test.each([
  ['a document', JSON.stringify(document)],
  ['UTF-16', Buffer.from(`\uFEFF${JSON.stringify(document, null, 2)}\r\n`, 'utf16le')],
  ["a document with a log's words", byDave({ state: 'Ohio', parameters: {} })],
  ['a token', `${token}\n`],
  ['a wrapped token', token.replace(/.{64}/g, '$&\r\n')],
  ['a quoted token', JSON.stringify(token)],
  ['a header', `Bearer ${token}`],
  ['an envelope', JSON.stringify(envelopeOf(token))],
])('%s is told from a log, and verifies', async (_, file) => {
  expect(logOrSigned(file)).toBe('signed');
  expect(await checkSigned(file, source)).toMatchObject({ valid: true });
});

test('a log of any format is no signed file, even with one entry', async () => {
  const { wallet, byFormat } = await walletOfEveryFormat();
  for (const id of Object.values(byFormat)) {
    const [{ content }] = await wallet.call('identity.export', { id });
    expect(logOrSigned(content)).not.toBe('signed');
    expect(logOrSigned(content.split('\n')[0])).not.toBe('signed');
  }
});

test.each([
  ['', 'invalid', 'empty_file'],
  [signer.log, 'invalid', 'wrong_file'],
  [JSON.stringify({ secretKeyMultibase: alice.secretMultikey }), 'invalid', 'wrong_file'],
  [JSON.stringify({ ...document, proof: undefined }), 'invalid', 'invalid_proof'],
  [JSON.stringify(document).repeat(2), 'invalid', 'invalid_json'],
  [token.slice(0, 200), 'invalid', 'invalid_jwt'],
  [JSON.stringify({ proof: { cryptosuite: 'bbs-2023' } }), 'unchecked', 'unsupported_feature'],
  [await signerAt('other.example').token(carol, '#new'), 'unchecked', 'not_found'],
])('refusal %#', async (file, outcome, code) => {
  expect(await checkSigned(file, source)).toMatchObject({ valid: false, outcome, error: { code } });
});

test('what was not checked is said', async () => {
  const file = byDave({ credentialStatus: {}, verifiableCredential: [document] });
  expect((await checkSigned(file, source)).warnings.map(({ code }) => code)).toEqual([
    'status_not_checked',
    'contents_not_checked',
  ]);
});

test('a key is called current, or judged as of a time, only where that was checked', async () => {
  const at = new Date(EARLIER);
  expect(await checkSigned(token, source, at)).toMatchObject({
    asOf: at.toISOString(),
    signatures: [{ keyStatus: 'unconfirmed' }],
  });

  const id = 'did:web:example.com';
  const twin = JSON.stringify({ id, ...asserting({ new: carol }).state });
  const host = memoryHost({ 'https://example.com/.well-known/did.json': twin });
  const file = JSON.stringify({ proof: proofOver({}, carol, { verificationMethod: `${id}#new` }) });
  const verdict = await checkSigned(file, signersOnNetwork(host), at);
  expect([verdict.asOf, verdict.signatures[0].keyStatus]).toEqual([undefined, 'current']);
  expect(await checkSigned(file, source)).toMatchObject({ outcome: 'unchecked' });
});

test('any input gets a verdict', () => {
  const texts = mutatedText([token, JSON.stringify(document)]);
  return fuzz(400, fc.oneof(texts, mutatedJson([document]).map(JSON.stringify)), async (file) => {
    expect(['log', 'signed', undefined]).toContain(logOrSigned(file));
    expect(await checkSigned(file, source)).toHaveProperty('outcome');
  });
});

test('a status that was not read is told apart from one that holds', async () => {
  const verdicts = await Promise.all(
    [{ credentialStatus: {} }, {}].map((content) => checkSigned(byDave(content), source)),
  );
  expect(verdicts.map(({ isStatusUnchecked }) => isStatusUnchecked)).toEqual([true, false]);
});

test('a broken credential is spoken of as one', async () => {
  const file = '{"type":["VerifiableCredential"],"issuer":"did:web:a.example",}';
  expect(logOrSigned(file)).toBe('signed');
  expect((await checkSigned(file, source)).error.message).toMatch(/^The credential/);
});
