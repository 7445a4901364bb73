import { codedError, LogbookError, unlessRefused, type Problem } from '../data/error';
import type { ErrorCode } from '../data/error-codes';
import { quote } from '../data/printable';
import { parseDidUrl } from '../did/address/did-url';
import { locationsAround } from '../did/address/typed-address';
import {
  didFileUrl,
  formatLocation,
  isLocalhost,
  type WebLocation,
} from '../did/address/web-location';
import { isDidDocument } from '../did/document/document';
import { readJsonFile } from '../did/file-kinds';
import { METHODS } from '../methods/registry';
import { Exchange } from '../network/exchange';
import { locationOfDid } from './did-location';
import { readUnwitnessedHistory } from './history/history';
import type { Network } from './options';
import { slashAdvice } from './sources/did-web';
import { logIn } from './sources/fetch-log';

/** The nearest, and then the site's root. */
const MAX_FOLDERS = 4;
/** The host has answered, and there is no DID here. */
const NOTHING_THERE: ErrorCode[] = [
  'not_found',
  'wrong_file',
  'empty_file',
  'redirected',
  'http_error',
];

export interface FoundDid {
  did: string;
  warnings: Problem[];
}

/** The DID at the address that someone has typed. Its history is still to be resolved. */
export async function findDidAt(
  address: string,
  network: Network,
  { looksAbove = true } = {},
): Promise<FoundDid> {
  const around = locationsAround(address).slice(0, looksAbove ? undefined : 1);
  const tried = around.filter((_, index) => index < MAX_FOLDERS || index === around.length - 1);
  const exchange = new Exchange({
    ...network,
    allowLocalhost: around.some(({ host }) => isLocalhost(host)),
  });
  const failures: LogbookError[] = [];
  for (const location of tried) {
    for (const name of [
      ...new Set(METHODS.flatMap((method) => (method.hosting ? method.logFileName : []))),
      'did.json',
    ]) {
      const url = didFileUrl(location, name);
      try {
        const did = await didIn(logIn(await exchange.send(url), url), url, location);
        return { did, warnings: location === tried[0] ? [] : [foundFurtherUp(url)] };
      } catch (error) {
        // A browser reports a 404 without CORS headers as a host that cannot be reached.
        if (![...NOTHING_THERE, 'unreachable'].includes(codedError(error).code)) throw error;
        failures.push(codedError(error));
      }
    }
  }
  throw (
    failures.find(({ code }) => code === 'unreachable') ??
    new LogbookError(
      'not_found',
      `No DID was found at ${quote(address.trim())}${looksAbove ? ', or above it' : ''}. ${failures[0]?.message ?? ''}`,
    )
  );
}

/** A file that was copied to another address must not speak for that one. */
async function didIn(file: Uint8Array, url: string, location: WebLocation): Promise<string> {
  const named = url.endsWith('.json') ? didsInDocument(file) : await didsInLog(file);
  const did = named.findLast((each) => {
    const own = unlessRefused(() => locationOfDid(parseDidUrl(each)));
    return own && formatLocation(own) === formatLocation(location);
  });
  if (did !== undefined) return did;
  const last = named.at(-1);
  if (last === undefined) throw new LogbookError('did_mismatch', `${url} names no DID.`);
  const advice = unlessRefused(() => slashAdvice(parseDidUrl(last)));
  throw new LogbookError(
    'did_mismatch',
    `${url} is of ${quote(last)}, which does not live at that address.${advice ? ` ${advice}` : ''}`,
  );
}

function didsInDocument(file: Uint8Array): string[] {
  const document = readJsonFile(file, 'document');
  return isDidDocument(document) ? [document.id] : [];
}

async function didsInLog(file: Uint8Array): Promise<string[]> {
  const { versions, error } = await readUnwitnessedHistory(file, Infinity);
  if (error && versions.length === 0) throw error;
  return versions.map(({ document }) => document.id);
}

function foundFurtherUp(url: string): Problem {
  return {
    code: 'found_further_up',
    message: `There is no DID at that very address. This is the one at ${url}, which may be someone else's.`,
  };
}
