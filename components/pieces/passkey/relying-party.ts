// The name under which a passkey is kept. Changing it strands every passkey that has been added.
import { askHostAccess } from '../../store/host-access';

/**
 * Chromium uses the extension's own origin. Firefox refuses that, and wants a domain to which the
 * extension has access. Nobody can register this one, so no website can ask for the passkey.
 */
export const RELYING_PARTY_ID =
  location.protocol === 'moz-extension:' ? 'logbook.invalid' : undefined;

export const FIRST_FIREFOX = 150;

export function canUsePasskeys(): boolean {
  const firefox = /Firefox\/(\d+)/.exec(navigator.userAgent);
  return 'PublicKeyCredential' in window && (!firefox || Number(firefox[1]) >= FIRST_FIREFOX);
}

/** It must be called straight from a click. It asks only if access to websites was taken away. */
export async function askRelyingPartyAccess(): Promise<void> {
  if (RELYING_PARTY_ID) await askHostAccess([`https://${RELYING_PARTY_ID}/`]);
}
