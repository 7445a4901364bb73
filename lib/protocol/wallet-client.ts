import { browser } from '@wxt-dev/browser';
import type { Problem } from '../data/error';
import { unsendable } from './unsendable';
import type { Input, Operation, Outcome, Results, WalletMessage } from './wallet-api';

/** A refusal by the wallet, as a screen receives it. */
export class WalletError extends Error {
  readonly code: string;

  constructor({ code, message }: Problem) {
    super(message);
    this.code = code;
  }
}

const NO_ANSWER: Problem = {
  code: 'interrupted',
  message:
    'The browser stopped the wallet before it could answer. ' +
    'The step was either completed or not begun: look, then try again.',
};

export async function callWallet<Name extends Operation>(
  operation: Name,
  params: Input<Name>,
): Promise<Results[Name]> {
  const message: WalletMessage<Name> = { kind: 'wallet', operation, params };
  let outcome: Outcome<Results[Name]> | undefined;
  try {
    outcome = await browser.runtime
      .sendMessage<WalletMessage<Name>, typeof outcome>(message)
      .catch(() => undefined);
  } catch (error) {
    // Only a message that cannot be sent at all is refused at once.
    throw new WalletError(unsendable(error));
  }
  if (!outcome?.ok) throw new WalletError(outcome?.error ?? NO_ANSWER);
  return outcome.value;
}
