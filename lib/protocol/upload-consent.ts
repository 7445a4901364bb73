// Firefox wants the user's consent before an add-on sends a user name, a password or a token.
import { browser } from '@wxt-dev/browser';
import { LogbookError } from '../data/error';
import { isFirefox } from './is-firefox';

const PERMISSION = { permissions: [], data_collection: ['authenticationInfo'] };

/** A stored fault keeps only its words, so those are how a screen knows to offer the way on. */
const CONSENT_NEEDED =
  'Firefox has not allowed Logbook to send your upload password or token, so it was not sent.';

export function consentNeeded(): LogbookError {
  return new LogbookError(
    'consent_needed',
    `${CONSENT_NEEDED} Allow it here, or turn on authentication information in Logbook's "Permissions and data" at about:addons. You can also turn uploads off, and upload the files yourself.`,
  );
}

export function saysConsentIsNeeded(message: string): boolean {
  return message.includes(CONSENT_NEEDED);
}

/** Chrome has no such permission, and throws if it is named. */
export async function hasUploadConsent(): Promise<boolean> {
  return !isFirefox() || browser.permissions.contains(PERMISSION);
}

/** Firefox prompts only if this is called straight from a click. Gives whether consent now holds. */
export async function askUploadConsent(): Promise<boolean> {
  return !isFirefox() || browser.permissions.request(PERMISSION).catch(hasUploadConsent);
}
