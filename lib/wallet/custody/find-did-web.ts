import { LogbookError, unlessRefused } from '../../data/error';
import { quote } from '../../data/printable';
import { parseDidUrl } from '../../did/address/did-url';
import { isWebAddress, readTypedAddress } from '../../did/address/typed-address';
import { didFileUrl, parseLocation, urlOf, type WebLocation } from '../../did/address/web-location';
import { describeDocument } from '../../did/describe/describe-change';
import { aliasesOf, isDidDocument, type DidDocument } from '../../did/document/document';
import { readJsonFile } from '../../did/file-kinds';
import { methodOfDid } from '../../methods/registry';
import type { DidWebView } from '../../protocol/api/custody';
import type { Params } from '../../protocol/wallet-api';
import { findDidAt, type FoundDid } from '../../resolver/find-did';
import { locationOfDidWeb, slashAdvice } from '../../resolver/sources/did-web';
import { readDidWeb } from '../changes/adopt-did-web';
import { fewOf } from '../publishing/web/losses';
import type { Wallet } from '../wallet';

/** A host that is down must not hold up a new DID for long. */
const TIMEOUT_MS = 5000;

/** What the wallet would adopt. An address is looked at as it is, and no folder above it. */
export async function findDidWeb(
  wallet: Wallet,
  { source }: Params<'didWeb.find'>,
): Promise<DidWebView> {
  const document =
    source.kind === 'file'
      ? readDidWeb(source.file)
      : await fetchDidWeb(wallet, locationNamedBy(source.name.trim()));
  const did = document.id;
  const behind = didBehindTwin(document);
  if (behind !== undefined) {
    const message = `${did} has a history already, as ${behind}. Restore that DID instead.`;
    throw new LogbookError('history_conflict', message);
  }
  return {
    did,
    url: didFileUrl(locationOfDidWeb(did), 'did.json'),
    file: JSON.stringify(document),
    sentences: fewOf(describeDocument(undefined, document)).map((sentence) =>
      sentence.replace(/^Adds/, 'Keeps').replace(/^Sets (.*?) to /, 'Keeps $1: '),
    ),
  };
}

function locationNamedBy(name: string): WebLocation {
  return name.startsWith('did:web:')
    ? locationOfDidWeb(parseDidUrl(name).did)
    : parseLocation(readTypedAddress(name));
}

async function fetchDidWeb(wallet: Wallet, location: WebLocation): Promise<DidDocument> {
  const url = didFileUrl(location, 'did.json');
  const document = readDidWeb((await wallet.exchange(TIMEOUT_MS).get(url)).body);
  if (didFileUrl(locationOfDidWeb(document.id), 'did.json') === url) return document;
  const message = `${url} is of ${quote(document.id)}, which does not live at that address.`;
  throw new LogbookError('did_mismatch', message);
}

/**
 * The DID with a history that a typed DID or address stands for. A did:web that is nobody's twin is
 * refused with `no_history`, on which a screen offers to give it one.
 */
export async function didNamedBy(wallet: Wallet, typed: string): Promise<FoundDid> {
  const network = { fetch: wallet.platform.fetch };
  let found: FoundDid = { did: typed.trim(), warnings: [] };
  if (isWebAddress(typed)) found = await findDidAt(typed, network);
  else if (found.did.startsWith('did:web:')) {
    const url = parseDidUrl(found.did);
    const advice = slashAdvice(url);
    if (advice) throw new LogbookError('invalid_did', advice);
    const location = locationOfDidWeb(url.did);
    found = await findDidAt(urlOf(location, location.path), network, { looksAbove: false });
  }
  if (!found.did.startsWith('did:web:')) return found;
  // One that was found further up may be someone else's, so it has to be asked for by name.
  if (found.warnings.length === 0) throw noHistory();
  const message = `There is no DID at that very address. Further up there is ${found.did}: if that is yours, enter it.`;
  throw new LogbookError('not_found', message);
}

export function isDidWebFile(file: string): boolean {
  const document = unlessRefused(() => readJsonFile(file, 'document'));
  return isDidDocument(document) && document.id.startsWith('did:web:');
}

/** A twin's file names its DID. Giving that a second history would replace the first. */
export function didOfFile(file: string): FoundDid {
  const document = readDidWeb(file);
  const did = didBehindTwin(document);
  if (did === undefined) throw noHistory();
  return { did, warnings: [] };
}

function didBehindTwin(document: DidDocument): string | undefined {
  return aliasesOf(document).find(
    (alias) => methodOfDid(alias)?.hosting?.twin?.didOf(alias) === document.id,
  );
}

function noHistory(): LogbookError {
  return new LogbookError('no_history', 'This is a did:web, which has no history to restore.');
}
