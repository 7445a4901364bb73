import { expect, test } from 'vitest';
import { verifyHistory } from '../../../../lib/resolver/verify-history';
import { approval, asLog, bob, forgeEntries } from '../../../support/forge';

const entries = forgeEntries([{ state: { note: 'Zürich "}]\\ 🗝' } }, {}, {}]);
const clean = asLog(entries);
const pretty = (value) => JSON.stringify(value, null, 2);
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.for([
  ['a byte-order mark', Buffer.from(`\uFEFF${clean}`)],
  ['UTF-16 from PowerShell', utf16(`\uFEFF${clean.replaceAll('\n', '\r\n')}`)],
  ['big-endian UTF-16', utf16(`\uFEFF${clean}`).swap16()],
  ['UTF-16 with no mark', utf16(clean)],
  ['CRLF', clean.replaceAll('\n', '\r\n')],
  ['CR', clean.replaceAll('\n', '\r')],
  ['blank lines', `\n${clean.replaceAll('\n', '\n\n')}`],
  ['trailing spaces', clean.replaceAll('\n', ' \n')],
  ['no line breaks', clean.replaceAll('\n', '')],
  ['pretty-printed entries', entries.map(pretty).join('\n')],
  ['an array from jq -s', pretty(entries)],
  ['an array from jq -sc', JSON.stringify(entries)],
])('%s gives the same verdict, with a warning', async ([, file]) => {
  expect(await verifyHistory(file)).toEqual({
    ...(await verifyHistory(clean)),
    valid: true,
    warnings: [{ code: 'untidy_file', message: expect.stringContaining('clean form') }],
  });
});

test('the last newline is optional', async () => {
  expect(await verifyHistory(clean.trimEnd())).toMatchObject({ valid: true, versions: 3 });
});

test.for([
  ['wrong_file', 'a DID document', pretty(entries[0].state)],
  ['wrong_file', 'a web page', '\n<!DOCTYPE html><title>404</title>'],
  ['wrong_file', 'a witness file', pretty([approval(entries[0], [bob])])],
  ['wrong_file', 'a zip archive', Buffer.from('PK\x03\x04....')],
  ['wrong_file', 'as a string', entries],
  ['empty_file', 'empty', ' \n'],
  ['empty_file', 'no entries', '[]'],
  ['unknown_format', 'supported format', '{"name":"package"}'],
  ['invalid_encoding', 'UTF-8', Buffer.from(clean, 'latin1')],
  ['invalid_json', '404: Not Found', '404: Not Found'],
])('%s: %s', async ([code, words, file]) => {
  expect((await verifyHistory(file)).error).toMatchObject({
    code,
    message: expect.stringContaining(words),
  });
});

test.for([
  ['cut off', clean.slice(0, -20), 3],
  ['cut off', pretty(entries).slice(0, -1), 4],
  ['where a comma belongs', JSON.stringify(entries).replace('},{"versionId', '}{"versionId'), 2],
  ['where it should end', `${pretty(entries)} x`, 4],
  ['not valid JSON', clean.replace('"2-', '\'2-" "'), 2],
  ['the same name', clean.replace('{"versionId":"2-', '{"state":{},"versionId":"2-'), 2],
  ['half of a Unicode character', clean.replace('Zürich', '\\ud800'), 1],
  ['number in the JSON is too large', clean.replace('"portable":false', '"ttl":1e999'), 1],
])('names the entry at which the JSON fails: %s', async ([words, file, entry]) => {
  expect((await verifyHistory(file)).error).toMatchObject({
    code: 'invalid_json',
    entry,
    message: expect.stringContaining(words),
  });
});

test('text from the file cannot steer a terminal through a message', async () => {
  const log = asLog(forgeEntries([{ parameters: { '\u001b[2J\u202e': 1 } }]));
  expect((await verifyHistory(log)).error.message).toContain('⟨U+001B⟩[2J⟨U+202E⟩');
});
