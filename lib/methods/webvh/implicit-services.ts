import { unlessRefused } from '../../data/error';
import { mapStrings } from '../../data/json';
import { aliasesOf, servicesOf, type DidDocument } from '../../did/document/document';
import { addService } from '../../did/document/edits';
import type { Hosting } from '../../did/method/method';
import { urlOf } from '../../did/address/web-location';
import { parseScidFirstDid } from './identifier';

/** Adds `#files` and `#whois` where the document does not define them. */
export function withServicesAt(
  document: DidDocument,
  folder: string,
  whoisName: string,
): DidDocument {
  const files = { id: '#files', type: 'relativeRef', serviceEndpoint: folder };
  const whois = {
    '@context': 'https://identity.foundation/linked-vp/contexts/v1',
    id: '#whois',
    type: 'LinkedVerifiablePresentation',
    serviceEndpoint: folder + whoisName,
  };
  const defined = new Set(servicesOf(document).map(({ id }) => id));
  return [files, whois]
    .filter(({ id }) => !defined.has(document.id + id))
    .reduce(addService, document);
}

export function withImplicitServices(document: DidDocument): DidDocument {
  const location = unlessRefused(
    () => parseScidFirstDid(document.id, { allowsLocalhost: true }).location,
  );
  return location
    ? withServicesAt(document, urlOf(location, [...location.path, '']), 'whois.vp')
    : document;
}

/** "Publishing a Parallel did:web DID": every `prefix` in the document becomes `did:web:`. */
export function twinWith(
  prefixOf: (did: string) => string,
  complete: (document: DidDocument) => DidDocument,
): NonNullable<Hosting['twin']> {
  return {
    didOf: (did) => did.replace(prefixOf(did), 'did:web:'),
    documentOf(document) {
      const rename = (text: string): string => text.replaceAll(prefixOf(document.id), 'did:web:');
      const id = rename(document.id);
      const aliases = new Set([...aliasesOf(document).map(rename), document.id]);
      aliases.delete(id);
      return { ...mapStrings(complete(document), rename), id, alsoKnownAs: [...aliases] };
    },
  };
}
