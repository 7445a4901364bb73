import type { PublishingProps } from '../../pieces/publishing/publishing-props';

export type NextAction = 'set-up' | 'publish' | 'download' | 'check' | 'none';

/** The button of the publishing card that takes the DID's next step. Other steps have cards of their own. */
export function nextActionOf({ identity, view }: PublishingProps): NextAction {
  const { next } = identity;
  // The step is for another of the DID's addresses.
  if (view.next === 'none') return 'none';
  if (next === 'check' || next === 'wait') return 'check';
  if (next !== 'publish') return 'none';
  if (view.uploads) return 'publish';
  return view.suggestedRepositories.length > 0 && !view.hasLeftWallet ? 'set-up' : 'download';
}
