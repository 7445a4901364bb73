import { expect, test } from 'vitest';
import { entryOf } from '../../../lib/did/log/log-file';
import { loadMethodOfLog, METHOD_NAMES } from '../../../lib/methods/load-method';
import { methodOfLog, METHODS } from '../../../lib/methods/registry';
import { forgeEntries } from '../../support/forge';

const [first] = forgeEntries([{}]);

test('the names that are known before the registry loads are its own', () => {
  expect(METHOD_NAMES).toEqual([...new Set(METHODS.flatMap(({ names }) => names))]);
});

test.each([
  {},
  { parameters: { method: 'did:webvh:0.5' } },
  { parameters: { method: 'did:tdw:0.4' } },
  { parameters: null },
  { selfHash: '' },
  { suffixData: {} },
  { type: 'trusted' },
])('a did:webvh entry with %j has the format that the registry gives it', async (members) => {
  const entries = [entryOf(JSON.stringify({ ...first, ...members }))];
  expect(await loadMethodOfLog(entries)).toBe(methodOfLog(entries));
});
