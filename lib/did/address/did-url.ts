import { LogbookError } from '../../data/error';
import { MAX_DID_LENGTH } from '../../data/limits';
import { quote } from '../../data/printable';

export interface DidUrl {
  did: string;
  method: string;
  /** Empty, or starting with a slash. */
  path: string;
  query: URLSearchParams;
  fragment: string | undefined;
}

const DID_URL = /^(did:([a-z0-9]+):[\w.:%-]*[\w.-])(\/[^?#]*)?(?:\?([^#]*))?(?:#(.*))?$/;
const URL_CHARACTERS = /^(?:[\w.~!$&'()*+,;=:@/?#-]|%[0-9a-fA-F]{2})*$/;

/** The syntax of DID Core, sections 3.1 and 3.2. */
export function parseDidUrl(text: unknown): DidUrl {
  const isCandidate =
    typeof text === 'string' && text.length <= MAX_DID_LENGTH && URL_CHARACTERS.test(text);
  const [, did, method, path = '', query = '', fragment] =
    (isCandidate && DID_URL.exec(text)) || [];
  if (did === undefined || method === undefined || fragment?.includes('#')) {
    const message =
      typeof text === 'string'
        ? `${quote(text)} is not a DID.`
        : 'The DID is missing, or is not text.';
    throw new LogbookError('invalid_did', message);
  }
  // A plus sign in a DID URL is itself, as in a time zone, and not a form's space.
  return { did, method, path, query: new URLSearchParams(query.replaceAll('+', '%2B')), fragment };
}

/** Makes a reference such as `#key-1` absolute. */
export function absoluteId(did: string, reference: string): string {
  return reference.startsWith('#') ? did + reference : reference;
}

export function fragmentOf(id: string): string {
  return id.slice(id.indexOf('#') + 1);
}
