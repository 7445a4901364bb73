import { isString } from '../../data/json';
import { aliasesOf, keysOf, servicesOf, type DidDocument } from '../../did/document/document';
import { linkedDomainsOf } from '../../credentials/domain-linkage';
import { methodOfDid } from '../../methods/registry';
import type { Contents, Findings, ResourceView } from '../../protocol/api/resolver';
import type { LookUp } from '../../lookup/look-up';
import { NOT_FOUND_CODES } from '../../resolver/resolution';
import type { Resource } from '../../lookup/dereference';
import { firstOfEachKind, timelineOf } from '../identities/timeline';

const SHOWN_ENTRIES = 100;
const SHOWN_ITEMS = 100;
const SHOWN_BYTES = 64 * 1024;

export function findingsOf({
  url,
  error,
  warnings,
  history,
  resolution,
  resource,
}: LookUp): Findings {
  const document = resolution?.document;
  const isHostGone = !history && error && NOT_FOUND_CODES.includes(error.code);
  return {
    error: error?.toProblem(),
    mayAskWatcher: isHostGone && url && methodOfDid(url.did)?.capabilities.watchers,
    warnings: firstOfEachKind(warnings),
    document,
    contents: document ? contentsOf(document) : undefined,
    claimsDomains: !!document && linkedDomainsOf(document).length > 0,
    metadata: resolution?.metadata,
    resource: resource && viewOf(resource),
    timeline: history && timelineOf(history, SHOWN_ENTRIES),
  };
}

function contentsOf(document: DidDocument): Contents {
  const [keys, services] = [keysOf(document), servicesOf(document)];
  const aliases = [...new Set(aliasesOf(document))];
  return {
    keys: keys
      .slice(0, SHOWN_ITEMS)
      .map(({ id, type, publicKey, relationships }) => ({ id, type, publicKey, relationships })),
    services: services.slice(0, SHOWN_ITEMS).map(({ id, type, service }) => {
      const { serviceEndpoint: endpoint = '' } = service;
      return { id, type, endpoint: isString(endpoint) ? endpoint : JSON.stringify(endpoint) };
    }),
    aliases: aliases.slice(0, SHOWN_ITEMS),
    isCutShort: [keys, services, aliases].some(({ length }) => length > SHOWN_ITEMS),
  };
}

function viewOf(resource: Resource): ResourceView {
  if (resource.kind !== 'file') return resource;
  const { bytes, ...file } = resource;
  const start = bytes.subarray(0, SHOWN_BYTES);
  return {
    ...file,
    size: bytes.length,
    text: start.includes(0) ? null : new TextDecoder().decode(start),
  };
}
