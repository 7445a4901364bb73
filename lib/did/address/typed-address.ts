import { codedError, LogbookError } from '../../data/error';
import { MAX_DID_LENGTH } from '../../data/limits';
import { printable, quote } from '../../data/printable';
import {
  checkHost,
  checkPort,
  checkSegment,
  decodeOnce,
  formatLocation,
  isLocalhost,
  parseLocation,
  type WebLocation,
} from './web-location';

export const SCID_PLACEHOLDER = '{SCID}';

/** As long as a real SCID, and unchanged by the URL parser. */
export const SCID_STAND_IN = 'qm'.padEnd(46, 'scid');

const MAX_ADDRESS_LENGTH = MAX_DID_LENGTH / 2;

/**
 * Turns an address as people type it into the tail of a DID:
 * `https://Example.com:8443/team/a/` gives `example.com%3A8443:team:a`. `{SCID}` is kept.
 */
export function readTypedAddress(typed: string, allowsLocalhost = false): string {
  try {
    const address = typed.trim().replace(/\{SCID\}|%7BSCID%7D/gi, SCID_STAND_IN);
    const tail = formatLocation(locationOf(parseAsUrl(address), allowsLocalhost));
    if (tail.length > MAX_ADDRESS_LENGTH)
      throw invalid('This address is too long. Use a shorter one.');
    return tail.replaceAll(SCID_STAND_IN, SCID_PLACEHOLDER);
  } catch (error) {
    throw invalid(codedError(error).message.replaceAll(SCID_STAND_IN, SCID_PLACEHOLDER));
  }
}

function parseAsUrl(address: string): URL {
  if (address === '') throw invalid('Enter a web address, such as example.com.');
  if (/^did:/i.test(address)) throw invalid('Enter a web address, such as example.com, not a DID.');
  const text = /^[a-z][a-z0-9+.-]*:\/\//i.test(address) ? address : `https://${address}`;
  if (!URL.canParse(text)) {
    throw invalid(
      `${quote(address)} is not a web address. Write it like example.com or example.com:8443/team.`,
    );
  }

  const url = new URL(text);
  if (url.protocol !== 'https:' && !(url.protocol === 'http:' && isLocalhost(url.hostname))) {
    throw invalid(
      'A DID is served over HTTPS. Start the address with https://, or with the domain.',
    );
  }
  if (url.username !== '' || url.password !== '') {
    throw invalid('The address cannot hold a user name or password. Is it an email address?');
  }
  if (url.search !== '' || url.hash !== '') throw invalid('Remove the part from "?" or "#" on.');
  if (url.hostname.startsWith('['))
    throw invalid('This is an IP address, not a domain name. Enter a name, such as example.com.');
  return url;
}

function locationOf(url: URL, allowsLocalhost: boolean): WebLocation {
  const path = url.pathname.split('/').filter((segment) => segment !== '');
  // People paste the file's own URL as often as its folder's.
  if (/^did\.jsonl?$/.test(path.at(-1) ?? '')) path.pop();
  if (path.length === 1 && path[0] === '.well-known') path.pop();
  const host = url.hostname.replace(/\.$/, '');
  if (host === 'github.com' || host === 'www.github.com') throw invalid(pagesAdvice(path));
  return {
    host: allowsLocalhost && host === 'localhost' ? host : checkHost(host),
    port: url.port === '' ? undefined : checkPort(Number(url.port)),
    path: path.map((segment) => checkSegment(decodeOnce(segment).normalize('NFC'))),
  };
}

function pagesAdvice([owner = 'name', repository]: string[]): string {
  const host = `${owner.toLowerCase()}.github.io`;
  const address = repository === undefined || repository === host ? host : `${host}/${repository}`;
  return `github.com is not yours to serve files from. GitHub Pages serves them at ${printable(address)}, so use that address.`;
}

function invalid(message: string): LogbookError {
  return new LogbookError('invalid_address', message);
}

const ADDRESS = /^(?:https?:\/\/\S+|[^\s/:{}[\]"<]+\.[^\s/:{}[\]"<]+(?::\d+)?(?:[/?#]\S*)?)$/i;
/** A token's parts are joined by dots too, and the first always starts so. */
const TOKEN = /^eyJ[\w-]+\./;

/** Whether text that could also be a DID, a log or a token is a web address. */
export function isWebAddress(text: string): boolean {
  const trimmed = text.trim();
  return trimmed.length <= MAX_DID_LENGTH && ADDRESS.test(trimmed) && !TOKEN.test(trimmed);
}

/** The places where the DID of a site, a page or a file may live, the nearest first. */
export function locationsAround(address: string): WebLocation[] {
  const location = parseLocation(
    readTypedAddress(
      address
        .trim()
        .replace(/[?#].*/, '')
        .replace(/\/[^/]+\.(jsonl?|vp|html?|php)$/i, '/'),
    ),
  );
  const { path } = location;
  return Array.from({ length: path.length + 1 }, (_, up) => ({
    ...location,
    path: path.slice(0, path.length - up),
  }));
}
