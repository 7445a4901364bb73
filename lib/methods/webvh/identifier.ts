import { LogbookError } from '../../data/error';
import { quote } from '../../data/printable';
import { parseDidUrl } from '../../did/address/did-url';
import type { Hosting } from '../../did/method/method';
import {
  parseLocation,
  type LocationOptions,
  type WebLocation,
} from '../../did/address/web-location';

export interface ScidFirstDid {
  scid: string;
  location: WebLocation;
}

/** did:webvh, and did:tdw from 0.3 on. */
export const SCID_FIRST_DID = /^did:(?:webvh|tdw):([1-9A-HJ-NP-Za-km-z]{46}):(.+)$/;

export function parseScidFirstDid(did: string, options?: LocationOptions): ScidFirstDid {
  const { did: bare, method } = parseDidUrl(did);
  if (bare !== did)
    throw new LogbookError('invalid_did', `${quote(did)} must have no path, query or fragment.`);
  const [, scid, tail] = SCID_FIRST_DID.exec(did) ?? [];
  if (scid === undefined || tail === undefined) {
    throw new LogbookError(
      'invalid_did',
      `${quote(did)} is not of the form did:${method === 'tdw' ? method : 'webvh'}:<46-character SCID>:<domain>.`,
    );
  }
  return { scid, location: parseLocation(tail, options) };
}

export function scidFirstHosting(name: string, options?: LocationOptions): Hosting {
  return {
    didAt: (tail, scid) => `did:${name}:${scid}:${tail}`,
    locate: (did) => parseScidFirstDid(did, options).location,
  };
}
