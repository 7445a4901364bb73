import { mapStrings } from '../../data/json';
import { aliasesOf, servicesOf, type DidDocument } from '../../did/document';
import { addService } from '../../did/document-edits';
import { urlOf } from '../../did/web-location';
import { parseWebvhDid } from './identifier';

export function withImplicitServices(document: DidDocument): DidDocument {
  const { location } = parseWebvhDid(document.id);
  const folder = urlOf(location, [...location.path, '']);
  const files = { id: '#files', type: 'relativeRef', serviceEndpoint: folder };
  const whois = {
    '@context': 'https://identity.foundation/linked-vp/contexts/v1',
    id: '#whois',
    type: 'LinkedVerifiablePresentation',
    serviceEndpoint: `${folder}whois.vp`,
  };
  const defined = new Set(servicesOf(document).map(({ id }) => id));
  return [files, whois]
    .filter(({ id }) => !defined.has(document.id + id))
    .reduce(addService, document);
}

export function twinDidOf(did: string): string {
  return did.replace(/^did:webvh:[^:]+/, 'did:web');
}

/** "Publishing a Parallel did:web DID" in the specification. */
export function twinOf(document: DidDocument): DidDocument {
  const { scid } = parseWebvhDid(document.id);
  const id = twinDidOf(document.id);
  const rename = (text: string): string => text.replaceAll(`did:webvh:${scid}:`, 'did:web:');
  const aliases = new Set([...aliasesOf(document).map(rename), document.id]);
  aliases.delete(id);
  return { ...mapStrings(withImplicitServices(document), rename), id, alsoKnownAs: [...aliases] };
}
