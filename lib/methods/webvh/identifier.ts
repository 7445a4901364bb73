import { LogbookError } from '../../data/error';
import { quote } from '../../data/printable';
import { parseDidUrl } from '../../did/did-url';
import { parseLocation, type WebLocation } from '../../did/web-location';

export interface WebvhDid {
  scid: string;
  location: WebLocation;
}

const WEBVH_DID = /^did:webvh:([1-9A-HJ-NP-Za-km-z]{46}):(.+)$/;

export function parseWebvhDid(did: string): WebvhDid {
  if (parseDidUrl(did).did !== did) {
    throw new LogbookError('invalid_did', `${quote(did)} must have no path, query or fragment.`);
  }
  const [, scid, tail] = WEBVH_DID.exec(did) ?? [];
  if (scid === undefined || tail === undefined) {
    throw new LogbookError(
      'invalid_did',
      `${quote(did)} is not of the form did:webvh:<46-character SCID>:<domain>.`,
    );
  }
  return { scid, location: parseLocation(tail) };
}

export function formatWebvhDid(tail: string, scid: string): string {
  return `did:webvh:${scid}:${tail}`;
}
