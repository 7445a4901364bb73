import { messageOf, type Problem } from '../data/error';

/** Chrome passes at most 64 MiB of JSON between a screen and the worker, either way. */
export function unsendable(error: unknown): Problem {
  const reason = messageOf(error);
  if (!/maximum allowed/.test(reason)) return { code: 'interrupted', message: reason };
  return {
    code: 'too_large',
    message:
      'This is more than the browser lets Logbook pass between its parts: 64 MiB, with escapes. ' +
      'The did-logbook command line can still verify a log of this size.',
  };
}
