import { browser } from '@wxt-dev/browser';
import { messageOf, type Problem } from '../data/error';
import type { Input, Operation, Outcome, Results, WalletMessage } from './wallet-api';

/** A refusal by the wallet, as a screen receives it. */
export class WalletError extends Error {
  readonly code: string;
  readonly entry: number | undefined;

  constructor({ code, message, entry }: Problem) {
    super(message);
    this.code = code;
    this.entry = entry;
  }
}

const NO_ANSWER: Problem = {
  code: 'interrupted',
  message:
    'The browser stopped the wallet before it could answer. ' +
    'The step was either completed or not begun: look, then try again.',
};

const TOO_LARGE: Problem = {
  code: 'too_large',
  message:
    'This is more than the browser lets Logbook pass between its parts: 64 MiB, with escapes. ' +
    'The did-logbook command line can still verify a log of this size.',
};

export async function callWallet<Name extends Operation>(
  operation: Name,
  params: Input<Name>,
): Promise<Results[Name]> {
  const message: WalletMessage<Name> = { kind: 'wallet', operation, params };
  let outcome: Outcome<Results[Name]> | undefined;
  try {
    outcome = await browser.runtime.sendMessage<WalletMessage<Name>, typeof outcome>(message);
  } catch (error) {
    // Chrome's words are all that tells this failure from a stopped worker.
    if (messageOf(error).includes('maximum allowed size')) throw new WalletError(TOO_LARGE);
  }
  if (!outcome?.ok) throw new WalletError(outcome?.error ?? NO_ANSWER);
  return outcome.value;
}
