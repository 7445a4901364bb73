// A DID has a did:web twin exactly when its document names it, so the log alone says so.
import { aliasesOf, type DidDocument } from '../../did/document';
import { addAlias, removeAlias } from '../../did/document-edits';
import type { DidMethod } from '../../did/method';

export function hasTwin(method: DidMethod, document: DidDocument): boolean {
  return method.capabilities.twin && aliasesOf(document).includes(method.twinDidOf(document.id));
}

export function withTwinAlias(method: DidMethod, document: DidDocument, on: boolean): DidDocument {
  return (on ? addAlias : removeAlias)(document, method.twinDidOf(document.id));
}
