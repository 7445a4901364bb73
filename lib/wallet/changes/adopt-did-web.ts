// Gives an existing did:web a history: a new DID at the same address, whose twin is that did:web.
import { codedError, LogbookError } from '../../data/error';
import { asList, type JsonValue } from '../../data/json';
import { parseDidUrl } from '../../did/address/did-url';
import { SCID_PLACEHOLDER } from '../../did/address/typed-address';
import { requireWellFormed } from '../../did/document/checks';
import { isDidDocument, KEY_LISTS, type DidDocument } from '../../did/document/document';
import { DID_CONTEXT, removeAlias, renameDocument } from '../../did/document/edits';
import { readJsonFile } from '../../did/file-kinds';
import { hostingOf, type DidMethod } from '../../did/method/method';
import { locationOfDidWeb, slashAdvice } from '../../resolver/sources/did-web';

const PREFIX = 'did:web:';

/** Reads a did.json, and refuses one that a log could not hold as it is. */
export function readDidWeb(file: string | Uint8Array): DidDocument {
  const document = readJsonFile(file, 'document');
  if (!isDidDocument(document) || !document.id.startsWith(PREFIX))
    throw new LogbookError(
      'invalid_document',
      'This is not a did.json: it needs a did:web as its id.',
    );
  const url = parseDidUrl(document.id);
  if (url.did !== document.id) {
    const advice = slashAdvice(url) ?? 'It must have no query or fragment.';
    throw new LogbookError('invalid_did', `The id in this did.json is not a DID. ${advice}`);
  }
  locationOfDidWeb(document.id);
  try {
    requireWellFormed(document);
    if (JSON.stringify(document).includes(SCID_PLACEHOLDER))
      throw new LogbookError(
        'invalid_document',
        `A first entry cannot hold the text ${SCID_PLACEHOLDER}.`,
      );
  } catch (cause) {
    const { code, message } = codedError(cause);
    const advice =
      'Mend that in a copy of the file, and give Logbook the copy under "Restore or import".';
    throw new LogbookError(
      code,
      `This did.json cannot go into a log as it is. ${message} ${advice}`,
      { cause },
    );
  }
  return document;
}

/** Its address keeps the did:web's own spelling, or the twin would be another DID. */
export function didAdopting(method: DidMethod, { id }: DidDocument): string {
  if (method.capabilities.twin)
    return hostingOf(method).didAt(id.slice(PREFIX.length), SCID_PLACEHOLDER);
  throw new LogbookError(
    'unsupported_feature',
    `A ${method.format} DID cannot have a did:web twin.`,
  );
}

/** The fresh keys come first, since the first key's id sets the new DID's keys apart. */
export function adoptedDocument(didWeb: DidDocument, fresh: DidDocument): DidDocument {
  const kept = renameDocument(didWeb, fresh.id);
  const contexts = asList(kept['@context']);
  const added = asList(fresh['@context']).filter(
    (context) => !contexts.includes(context) && (context !== DID_CONTEXT || contexts.length === 0),
  );
  const lists = KEY_LISTS.filter((list) => list in fresh).map((list): [string, JsonValue] => [
    list,
    [...asList(fresh[list]), ...asList(kept[list])],
  ]);
  // Renaming has turned an alias of the did:web to itself into one of the new DID.
  return removeAlias(
    { ...kept, '@context': [...contexts, ...added], ...Object.fromEntries(lists) },
    fresh.id,
  );
}
