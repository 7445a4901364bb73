import type { ReactNode } from 'react';
import { Notice } from '../../primitives/notice';
import { useQuery } from '../../store/use-query';

const REPLACED =
  'After this, your passkey no longer unlocks the wallet. You can add a new one in Settings.';

/** For a form that replaces or erases the vault key. Someone with no passkey sees nothing. */
export function PasskeyEnding({ children = REPLACED }: { children?: string }): ReactNode {
  const { data: passkey } = useQuery('passkey.get', {});
  if (passkey?.status !== 'ready') return null;
  return <Notice tone="info">{children}</Notice>;
}
