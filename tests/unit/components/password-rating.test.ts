import { expect, test } from 'vitest';
import { ratePassword } from '../../../components/pieces/secrets/password-rating';
import { PASSWORD } from '../../support/secrets';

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
