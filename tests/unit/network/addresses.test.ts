import { expect, test } from 'vitest';
import { isWebAddress } from '../../../lib/did/address/typed-address';
import { lookUp } from '../../../lib/lookup/look-up';
import { parseLog } from '../../support/other-implementations/didwebvh-ts';
import { forgeLog } from '../../support/forge';
import { LOG, publishedDid, restoredOn } from '../../support/hosted-did';
import { memoryHost } from '../../support/servers/memory-host';

const NO_MEMORY = { recall: async () => undefined, remember: async () => {} };
const [root, team] = ['example.com', 'example.com:team'].map((address) =>
  forgeLog([{}], { address }),
);
const didOf = (log) => parseLog(log)[0].state.id;
const site = () => memoryHost({ [LOG]: root, 'https://example.com/team/did.jsonl': team });

test.each([
  ['example.com', root, []],
  [' https://Example.com/ ', root, []],
  ['https://example.com/.well-known/did.jsonl', root, []],
  ['example.com/team', team, []],
  ['https://example.com/team/did.jsonl', team, []],
  ['https://example.com/team/index.html?from=mail#top', team, []],
  ['https://example.com/team/blog/hello', team, ['found_further_up']],
  ['https://example.com/a/b/c/d/e/f/g', root, ['found_further_up']],
])('%s leads to its DID', async (typed, log, warnings) => {
  const found = await lookUp(typed, site(), NO_MEMORY);
  expect([found.resolution.document.id, found.warnings.map(({ code }) => code)]).toEqual([
    didOf(log),
    warnings,
  ]);
});

test('a did:web document is found where there is no log', async () => {
  const host = memoryHost({
    'https://example.com/.well-known/did.json': '{"id": "did:web:example.com"}',
  });
  expect((await lookUp('example.com', host, NO_MEMORY)).resolution.document.id).toBe(
    'did:web:example.com',
  );
});

test.each([
  ['nothing', {}, 'not_found'],
  ['a web page', { [LOG]: '<p>Hello</p>' }, 'not_found'],
  ["another address's log", { [LOG]: team }, 'did_mismatch'],
  ['a broken log', { [LOG]: root.replace('2025', '2024') }, 'scid_mismatch'],
  ['no answer', { [LOG]: () => Promise.reject(new TypeError('offline')) }, 'unreachable'],
])('an address with %s is refused', async (_, files, code) => {
  expect((await lookUp('example.com', memoryHost(files), NO_MEMORY)).error.code).toBe(code);
});

test.each([
  root,
  didOf(root),
  'eyJhbGciOiJFZERTQSJ9.e30.c2ln',
  '{"a":"b.c"}',
  'hello',
  'two words.',
])('%# is no address', (text) => {
  expect(isWebAddress(text)).toBe(false);
});

test.each(['did:webvh:1.0', 'did:webplus', 'did:tdw:1'])(
  "the phrase and the log's URL bring back a %s DID",
  async (format) => {
    const { host, id } = await publishedDid({ format });
    const [url] = host.files.keys();
    expect(await (await restoredOn(host, url)).get(id)).toMatchObject({ custody: 'wallet' });
  },
);
