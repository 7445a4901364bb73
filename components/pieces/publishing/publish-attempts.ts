// Signing can remove the very form that asked for it, so the publishing that follows is kept here.
import { create } from 'zustand';
import type { OverridableCode } from '@/lib/protocol/overrides';
import { callWallet } from '@/lib/protocol/wallet-client';
import { failureOf, type Failure } from '../../store/failure';
import { useWalletStore } from '../../store/wallet-store';

/** By DID. */
export const usePublishAttempts = create<Partial<Record<string, 'busy' | Failure>>>(() => ({}));

/** Gives what went wrong, if anything did. The signed entry stays in the wallet either way. */
export async function publishSigned(
  id: string,
  despite: OverridableCode[],
): Promise<Failure | undefined> {
  usePublishAttempts.setState({ [id]: 'busy' });
  const failure = await publishIfReady(id, despite).then(
    () => undefined,
    (error: unknown) => {
      const { code, message } = failureOf(error);
      return { code, message: `Signed and kept in the wallet, but not published. ${message}` };
    },
  );
  usePublishAttempts.setState({ [id]: failure });
  return failure;
}

export function forgetAttempt(id: string): void {
  usePublishAttempts.setState({ [id]: undefined });
}

/** An entry that waits for others cannot be published, and its own card says so. */
async function publishIfReady(id: string, despite: OverridableCode[]): Promise<void> {
  const { hasDraft } = await callWallet('identity.get', { id });
  if (!hasDraft) await callWallet('host.publish', { id, despite });
}

useWalletStore.subscribe(({ state }) => {
  if (state?.phase !== 'unlocked') usePublishAttempts.setState({}, true);
});
