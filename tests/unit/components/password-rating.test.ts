import compress from '@zxcvbn-ts/dictionary-compression/compress';
import decompress from '@zxcvbn-ts/dictionary-compression/decompress';
import { dictionary as common } from '@zxcvbn-ts/language-common';
import { dictionary as english } from '@zxcvbn-ts/language-en';
import { expect, test } from 'vitest';
import { TRIMMED_LISTS } from '../../../scripts/trim-word-lists';
import { PASSWORD } from '../../support/secrets';

const leaked = common['passwords-common'];

// The estimator is loaded with the lists as the build ships them.
for (const [name, words] of TRIMMED_LISTS) {
  if (`${name}-common` in common) common[`${name}-common`] = words;
  else english[`${name}-en`] = words;
}
const { ratePassword } = await import('../../../components/pieces/secrets/password-rating');

test.each([
  '',
  'password',
  'P@ssw0rd2026!',
  'qwertyuiopasdfgh',
  'aaaaaaaaaaaaaaaaaaaaaaaa',
  'logbookwallet1',
  'responsibilities',
  'ｐａｓｓｗｏｒｄ１２３４',
  'abc'.repeat(1000),
])('guessable password %# is refused, with advice', (password) => {
  expect(ratePassword(password)).toMatchObject({
    isAcceptable: false,
    advice: expect.arrayContaining([expect.stringMatching(/ .*\.$/)]),
  });
});

test.each([PASSWORD, 'otter lamp granite fjord', 'x7#Kq9!mZ2vB'])('%s is accepted', (password) => {
  expect(ratePassword(password).isAcceptable).toBe(true);
});

test('the packed lists unpack as they were', () => {
  for (const words of TRIMMED_LISTS.values()) expect(decompress(compress(words))).toEqual(words);
});

test('trimming the lists lets in no leaked password', () => {
  const sample = leaked.filter((password, rank) => password.length > 10 || rank % 100 === 0);
  expect(sample.length).toBeGreaterThan(500);
  expect(sample.filter((password) => ratePassword(password).isAcceptable)).toEqual([]);
});
