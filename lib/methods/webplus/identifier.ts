import { LogbookError } from '../../data/error';
import { quote } from '../../data/printable';
import type { Hosting } from '../../did/method/method';
import { parseLocation, withoutEndSlashes } from '../../did/address/web-location';

export const WEBPLUS_PREFIX = 'did:webplus:';

export const webplusHosting: Hosting = {
  // The reference registry runs at localhost:8085.
  allowsLocalhost: true,

  didAt(location, scid) {
    if (/:.*%|\{SCID\}/.test(location)) {
      throw new LogbookError(
        'invalid_address',
        'A did:webplus path has only letters, digits, dots and hyphens. Its hash is added for you.',
      );
    }
    return `${WEBPLUS_PREFIX}${location}:${scid}`;
  },

  locate(did) {
    const location = parseLocation(did.slice(WEBPLUS_PREFIX.length), { allowsLocalhost: true });
    if (location.path.length > 0) return location;
    throw new LogbookError(
      'invalid_did',
      `${quote(did)} is not of the form did:webplus:<domain>:<root hash>.`,
    );
  },

  gatewayUrl: (gateway, did) =>
    `${withoutEndSlashes(gateway)}/webplus/v1/fetch/${encodeURIComponent(did)}/did-documents.jsonl`,
};

/** The id of a key in one version, as documents and signatures spell it. */
export function qualifiedKeyId(
  did: string,
  selfHash: string,
  versionId: number,
  fragment: string,
): string {
  return `${did}?selfHash=${selfHash}&versionId=${versionId}#${fragment}`;
}
