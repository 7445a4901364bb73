import { expect, test } from 'vitest';
import { readPhrase } from '../../../lib/crypto/phrase';
import { PHRASE } from '../../support/secrets';

const words = PHRASE.split(' ');
const numbered = words.map((word, index) => `${index + 1}. ${word}`);

test.each([
  ['capitals and commas', words.join(', ').toUpperCase()],
  ['numbered lines', numbered.join('\r\n')],
  [
    'two columns',
    numbered
      .slice(0, 6)
      .map((left, index) => `${left}\t${numbered[index + 6]}`)
      .join('\n'),
  ],
  ['odd spaces', `\uFEFF ${words.join('\u00a0')}\n`],
])('accepts %s', (_, typed) => expect(readPhrase(typed)).toBe(PHRASE));

test.each([
  [
    PHRASE.replace('sausage', 'sausege'),
    'Word 6, "sausege", is not a recovery word. Did you mean "sausage"?',
  ],
  [words.slice(1).join(' '), 'This has 11 words'],
  [words.toReversed().join(' '), 'Check their order'],
])('points out what is wrong with %s', (typed, message) =>
  expect(() => readPhrase(typed)).toThrow(message),
);
