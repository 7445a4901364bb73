// A DID has a did:web twin exactly when its document names it, so the log alone says so.
import { unlessRefused } from '../../data/error';
import { aliasesOf, type DidDocument } from '../../did/document/document';
import { addAlias, removeAlias } from '../../did/document/edits';
import type { DidMethod } from '../../did/method/method';

/** The twin's DID, if the document has one. */
export function twinDidOf({ hosting }: DidMethod, document: DidDocument): string | undefined {
  const did = unlessRefused(() => hosting?.twin?.didOf(document.id));
  return aliasesOf(document).find((alias) => alias === did);
}

export function withTwinAlias(
  { hosting }: DidMethod,
  document: DidDocument,
  on: boolean,
): DidDocument {
  return hosting?.twin
    ? (on ? addAlias : removeAlias)(document, hosting.twin.didOf(document.id))
    : document;
}
