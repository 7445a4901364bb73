import { codedError, type Problem } from '../data/error';
import type { JsonObject } from '../data/json';
import { onDemand } from '../data/on-demand';
import { parseDidUrl, type DidUrl } from '../did/address/did-url';
import { Exchange } from '../network/exchange';
import { withSelection, type Network, type ResolveOptions } from '../resolver/options';
import {
  failureOf,
  type DidResolutionResult,
  type DocumentMetadata,
  type Resolution,
} from '../resolver/resolution';
import { resolveUrl } from '../resolver/resolve';
import {
  activeDocumentOf,
  fetchLinkedFile,
  namesFile,
  partOf,
  type FileResource,
} from '../resolver/sources/linked-files';
import type { ProofCheck } from '../verifier/proof-check';
import type { Whois } from './whois';

const whoisChecks = onDemand(() => import('./whois'));

/** As in W3C DID Resolution. */
export interface DereferencingResult {
  /** A file's bytes, or a document, a key, a service or a presentation. */
  contentStream: JsonObject | Uint8Array | null;
  /** For a whois, `checks` says what was verified. For a document, its metadata. */
  contentMetadata: DocumentMetadata | { url: string; checks?: ProofCheck[] };
  dereferencingMetadata: DidResolutionResult['didResolutionMetadata'];
}

/** Follows a DID URL's path, fragment or service. Failures are in the result. */
export async function dereference(
  didUrl: string,
  options: ResolveOptions = {},
): Promise<DereferencingResult> {
  try {
    const url = withSelection(parseDidUrl(didUrl), options);
    const resolution = await resolveUrl(url, new Exchange(options), options);
    const resource = await resourceAt(url, resolution, options);
    const { contentType, ...content } = contentOf(resource, resolution);
    const warnings = [...resolution.warnings, ...whoisWarnings(resource)];
    // A cache holds the original.
    return structuredClone({
      ...content,
      dereferencingMetadata: {
        ...(content.contentStream && { contentType }),
        ...(warnings.length > 0 && { warnings }),
      },
    });
  } catch (error) {
    const dereferencingMetadata = failureOf(codedError(error)).didResolutionMetadata;
    return { contentStream: null, contentMetadata: {}, dereferencingMetadata };
  }
}

function contentOf(
  resource: Resource,
  { document, metadata }: Resolution,
): Omit<DereferencingResult, 'dereferencingMetadata'> & { contentType: string } {
  switch (resource.kind) {
    case 'document':
      return {
        contentType: 'application/did+json',
        contentStream: document,
        contentMetadata: metadata,
      };
    case 'part':
      return {
        contentType: 'application/json',
        contentStream: resource.value,
        contentMetadata: metadata,
      };
    case 'file': {
      const { contentType, bytes, url } = resource;
      return { contentType, contentStream: bytes, contentMetadata: { url } };
    }
    case 'whois': {
      const { presentation, url, checks } = resource;
      return {
        contentType: 'application/vp',
        contentStream: presentation,
        contentMetadata: { url, checks },
      };
    }
  }
}

/** So that a caller who reads only the warnings does not take a whois for verified. */
function whoisWarnings(resource: Resource): Problem[] {
  return (resource.kind === 'whois' ? resource.checks : [])
    .filter(({ outcome }) => outcome !== 'verified')
    .map(({ subject, outcome, detail }) => ({
      code: `whois_${outcome}`,
      message: `${subject}: ${detail}`,
    }));
}

/** What a DID URL leads to. */
export type Resource =
  | { kind: 'document' }
  /** A key or a service. */
  | { kind: 'part'; value: JsonObject }
  | FileResource
  | ({ kind: 'whois'; url: string } & Whois);

export async function resourceAt(
  url: DidUrl,
  resolution: Resolution,
  network: Network,
): Promise<Resource> {
  if (!namesFile(url)) {
    if (url.fragment === undefined) return { kind: 'document' };
    return { kind: 'part', value: partOf(activeDocumentOf(resolution), url.fragment) };
  }
  const file = await fetchLinkedFile(url, resolution, new Exchange(network));
  if (url.path !== '/whois') return file;
  const { checkWhois } = await whoisChecks();
  const whois = await checkWhois(file.bytes, activeDocumentOf(resolution), network, url.did);
  return { kind: 'whois', url: file.url, ...whois };
}
