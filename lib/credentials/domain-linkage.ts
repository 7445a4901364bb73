// DIF Well Known DID Configuration: a file on a domain, in which a DID says that the domain is its own.
import { asList, isJsonObject, isString } from '../data/json';
import { servicesOf, type DidDocument } from '../did/document/document';

export const LINKAGE_CONTEXT = 'https://identity.foundation/.well-known/did-configuration/v1';
export const LINKAGE_PATH = ['.well-known', 'did-configuration.json'];
export const LINKAGE_CREDENTIAL = 'DomainLinkageCredential';
export const LINKAGE_SERVICE = 'LinkedDomains';

/** What a document's services claim, each once. Those that are origins are in their plain spelling. */
export function linkedDomainsOf(document: DidDocument): string[] {
  const claimed = servicesOf(document)
    .filter(({ service }) => asList(service.type).includes(LINKAGE_SERVICE))
    .flatMap(({ service }) => asList(service.serviceEndpoint))
    .flatMap((endpoint) => (isJsonObject(endpoint) ? asList(endpoint.origins) : endpoint))
    .filter(isString);
  return [...new Set(claimed.map((domain) => originNamedBy(domain) ?? domain))];
}

/** `undefined` for an address with more than an origin. Some tools leave out `https://`. */
export function originNamedBy(text: string): string | undefined {
  const address = text.includes('://') ? text : `https://${text}`;
  if (!URL.canParse(address)) return undefined;
  const { origin, href } = new URL(address);
  return href === `${origin}/` ? origin : undefined;
}
