// Each member of a valid input is dropped or retyped in turn, and every message must read as a sentence.
import * as v from 'valibot';
import { beforeAll, describe, expect, test } from 'vitest';
import { LogbookError } from '../../lib/data/error';
import { parseJson } from '../../lib/data/parse-json';
import { checkShape } from '../../lib/data/schema';
import { unreachableMessage } from '../../lib/data/unreachable';
import { isLogFault } from '../../lib/did/log/log-fault';
import { verifyDocument, verifyHistory, verifyJwt } from '../../lib/index';
import { readBackupFile, writeBackupFile } from '../../lib/wallet/custody/backup-file';
import { walletOfEveryFormat, WRITABLE_FORMATS } from '../support/every-format';
import { alice, asLog, forgeEntries, forgeLog, witnessList } from '../support/forge';
import {
  asFile,
  credentialWith,
  ISSUER,
  issuerHost,
  issuerKey,
  LIST_URL,
  listWith,
  statusAt,
  tokenOf,
  withProof,
} from '../support/issuer';
import { parseLog } from '../support/other-implementations/didwebvh-ts';
import { PASSWORD } from '../support/secrets';

const PARSER_SPEAK =
  /(?:^|: )nothing |\b(?:be|is|not|of|for|type|become|issuer,) nothing(?! at)|undefined|Invalid [a-z]|Expected |Unexpected |was expected|\[object|NaN|Cannot read/;

/** Copies of a value, each with one member or item dropped or of another type. */
function* spoiled(value) {
  if (typeof value !== 'object' || value === null) return;
  for (const [name, member] of Object.entries(value)) {
    const others = [undefined, null, 7, 'text', [], {}, ...spoiled(member)];
    for (const other of others) {
      const entries = Object.entries({ ...value, [name]: other });
      const kept = entries.filter(([, each]) => each !== undefined);
      yield Array.isArray(value) ? kept.map(([, each]) => each) : Object.fromEntries(kept);
    }
  }
}

async function expectPlainWords(valid, read) {
  const messages = new Set<string>();
  for (const input of spoiled(valid)) {
    try {
      const { error, warnings = [] } = await read(input);
      for (const { message } of error ? [error, ...warnings] : warnings) messages.add(message);
    } catch (error) {
      if (!(error instanceof LogbookError)) throw error;
      messages.add(error.message);
    }
  }
  // With fewer, one early refusal would be hiding the rest.
  expect(messages.size).toBeGreaterThan(3);
  expect([...messages].filter((message) => PARSER_SPEAK.test(message))).toEqual([]);
}

describe('no message speaks like a parser', () => {
  let wallet, byFormat;
  beforeAll(async () => void ({ wallet, byFormat } = await walletOfEveryFormat()), 120_000);

  test.for(WRITABLE_FORMATS)('of a %s log', async (format) => {
    const [{ content }] = await wallet.call('identity.export', { id: byFormat[format] });
    const entries = parseLog(content).slice(0, 2);
    await expectPlainWords(entries, (each) => verifyHistory(asLog(each)));
  });

  test('of parameters that were signed as they are', () =>
    expectPlainWords({ witness: witnessList(1, alice), ttl: 60, watchers: [] }, (parameters) =>
      verifyHistory(forgeLog([{ parameters }])),
    ));

  const credential = credentialWith({
    validFrom: '2025-01-01T00:00:00Z',
    credentialStatus: statusAt(0),
  });
  const hostOf = (list) => issuerHost({ [LIST_URL]: asFile(withProof(list)) });

  test('of a credential with a status', () =>
    expectPlainWords(credential, (each) => verifyDocument(withProof(each), hostOf(listWith()))));

  test('of its proof', () =>
    expectPlainWords(withProof(credential), (each) => verifyDocument(each, hostOf(listWith()))));

  test('of its status list', () =>
    expectPlainWords(listWith(), (list) => verifyDocument(withProof(credential), hostOf(list))));

  const claims = { iss: ISSUER, aud: 'https://site.example', exp: 4e9 };
  const options = () => ({ ...issuerHost(), audience: claims.aud });

  test("of a token's claims", () =>
    expectPlainWords(claims, async (each) => verifyJwt(await tokenOf(each), options())));

  test("of a token's header", async () => {
    const token = await tokenOf(claims);
    await expectPlainWords({ alg: 'EdDSA', kid: issuerKey.url, typ: 'JWT' }, (header) => {
      const head = Buffer.from(JSON.stringify(header)).toString('base64url');
      return verifyJwt(token.replace(/^[^.]*/, head), options());
    });
  });

  const content = { createdAt: 1, marks: ['a'], records: [['key', 1]] };

  test('of a backup', async () =>
    expectPlainWords(JSON.parse(await writeBackupFile(content, PASSWORD)), (file) =>
      readBackupFile(JSON.stringify(file), PASSWORD),
    ));

  test("of a backup's content", () =>
    expectPlainWords(content, async (each) =>
      readBackupFile(await writeBackupFile(each, PASSWORD), PASSWORD),
    ));
});

const SECRET = 'hunter2';

test.for([
  [v.object({ a: v.string() }), {}, '"a" is missing.'],
  [v.object({ a: v.string() }), { a: [SECRET] }, '"a" must be text.'],
  [v.object({ a: v.array(v.string()) }), { a: SECRET }, '"a" must be a list.'],
  [v.object({}), SECRET, 'It must be a JSON object.'],
  [v.strictObject({}), { a: SECRET }, '"a" does not belong there.'],
  [v.picklist(['a']), SECRET, 'It has a value that Logbook does not know.'],
  [v.pipe(v.string(), v.maxLength(3)), SECRET, 'It is longer than 3 characters.'],
  [v.pipe(v.string(), v.regex(/^a$/)), SECRET, 'It is not in the right form.'],
  [v.object({ a: v.number('must be a year') }), { a: SECRET }, '"a" must be a year.'],
  [v.object({ a: v.number('Enter a year.') }), { a: SECRET }, 'Enter a year.'],
])('a wrong shape is told without its value: %#', ([schema, value, sentence]) => {
  expect(() => checkShape(schema, value, 'invalid_request', 'Refused', 'Mend it.')).toThrow(
    new LogbookError('invalid_request', `Refused. ${sentence} Mend it.`),
  );
});

test('broken JSON is told by its place, and is not repeated', () => {
  expect(() => parseJson('{\n"a": 1 "b": 2}')).toThrow('near line 2.');
  expect(() => parseJson(`{"d": ${SECRET}}`)).toThrow(/^This is not valid JSON\.(?!.*hunter)/);
});

test("the system's code for a failed connection is put in words", () => {
  expect(unreachableMessage('https://a.example', 'getaddrinfo ENOTFOUND a.example')).toBe(
    'https://a.example could not be reached (its name could not be looked up).',
  );
});

test('a log is blamed for an edited entry, and not for being ahead of the clock', async () => {
  const [first] = forgeEntries([{}]);
  const edited = await verifyHistory(asLog([{ ...first, versionTime: '2025-02-01T00:00:00Z' }]));
  const early = await verifyHistory(forgeLog([{ time: '2999-01-01T00:00:00Z' }]));
  expect([edited.error, early.error].map(isLogFault)).toEqual([true, false]);
});
