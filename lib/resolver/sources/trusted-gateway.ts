import { LogbookError, unlessRefused, type Problem } from '../../data/error';
import { isJsonObject, type JsonObject } from '../../data/json';
import { parseJson } from '../../data/parse-json';
import { decodeTextFile } from '../../data/text-file';
import type { DidUrl } from '../../did/address/did-url';
import { requireDocumentSize } from '../../did/document/checks';
import { isDidDocument } from '../../did/document/document';
import { requireFound, type Exchange } from '../../network/exchange';
import type { Network, Selection } from '../options';
import type { Resolution } from '../resolution';

const TRUSTED: Problem = {
  code: 'trusted_gateway',
  message: "This is the gateway's answer. It is trusted, not verified.",
};

const HEADERS = [
  ['requestCreate', 'x-did-request-creation-metadata'],
  ['requestNext', 'x-did-request-next-metadata'],
  ['requestLatest', 'x-did-request-latest-metadata'],
  ['requestDeactivated', 'x-did-request-deactivated-metadata'],
  ['localResolutionOnly', 'x-did-local-resolution-only'],
] as const;

/** A did:webplus gateway's own answer. Only its shape can be checked. */
export async function resolveThinly(
  thinUrl: (gateway: string, didUrl: string) => string,
  { did, query }: DidUrl,
  exchange: Exchange<Network>,
  selection: Selection,
): Promise<Resolution> {
  const { gateway } = exchange.network;
  if (gateway === undefined)
    throw new LogbookError('invalid_request', 'The thin resolver needs a gateway to trust.');
  const url = thinUrl(gateway, query.size > 0 ? `${did}?${query.toString()}` : did);
  const headers = Object.fromEntries(
    HEADERS.filter(([option]) => selection[option]).map(([, header]) => [header, 'true']),
  );
  const reply = requireFound(await exchange.send(url, { headers }), url);
  const document = parseJson(decodeTextFile(reply.body));
  if (!isDidDocument(document) || document.id !== did || !isVersionAsked(document, query))
    throw new LogbookError(
      'did_mismatch',
      "The gateway's answer is not the document that was asked for.",
    );
  requireDocumentSize(document);
  const metadata = unlessRefused(() =>
    parseJson(reply.headers.get('x-did-document-metadata') ?? ''),
  );
  return { document, metadata: isJsonObject(metadata) ? metadata : {}, warnings: [TRUSTED] };
}

function isVersionAsked(document: JsonObject, query: URLSearchParams): boolean {
  return [...query].every(([name, value]) => {
    if (name === 'versionId') return document.versionId === Number(value);
    return name === 'selfHash' ? document.selfHash === value : !name.startsWith('version');
  });
}
