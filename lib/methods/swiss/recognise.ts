// Whether a did:webvh log is one for the Swiss e-ID. Only its first entry can make it one.
import { asList, isJsonObject, isString } from '../../data/json';
import { KEY_LISTS } from '../../did/document/document';
import type { Version } from '../../did/log/version';

const MARK_PREFIX = 'swiss-profile-anchor:';
export const PROFILE_VERSION = `${MARK_PREFIX}1.0.0`;

export function isRegistryAddress(location: string): boolean {
  return /:api:v1:did:[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(location);
}

/** The verdict that each version carries on to the next. */
export function isSwissAfter(previous: Version | undefined, version: Version): boolean {
  return (previous ? isSwiss(previous) : claimsProfile(version)) && canBeResolved(version);
}

export function isSwiss(version: Version): boolean {
  const verdict = version.carried?.isSwiss;
  // A version that an earlier release stored carries no verdict.
  return verdict === undefined ? isSwissAfter(undefined, version) : verdict === true;
}

/** Older toolboxes write no `profile_version`. */
function claimsProfile({ document: { id, profile_version: mark } }: Version): boolean {
  return (isString(mark) && mark.startsWith(MARK_PREFIX)) || isRegistryAddress(id);
}

/** Their resolver refuses a log for good once it has any of these, so the rules would serve nobody. */
function canBeResolved({ format, control, document }: Version): boolean {
  return (
    format === 'did:webvh:1.0' &&
    !control.portable &&
    control.witnessPolicy === null &&
    !KEY_LISTS.flatMap((list) => asList(document[list])).some(
      (method) => isJsonObject(method) && 'publicKeyMultibase' in method,
    )
  );
}
