import type { PublishingProps } from '../../pieces/publishing/publishing-props';

export type NextAction = 'set-up' | 'publish' | 'download' | 'check' | 'none';

/** The button of the publishing card that takes the DID's next step. Other steps have cards of their own. */
export function nextActionOf({ identity: { next }, view }: PublishingProps): NextAction {
  if (next === 'check' || next === 'wait') return 'check';
  if (next !== 'publish') return 'none';
  if (view.uploads) return 'publish';
  return view.suggestedRepositories.length > 0 && !view.hasLeftWallet ? 'set-up' : 'download';
}
