import type { KeyType } from '../../crypto/key-types';
import { LogbookError } from '../../data/error';
import { parseJsonObject } from '../../data/parse-json';
import { quote } from '../../data/printable';
import { trimmedText } from '../../data/text-file';
import { fragmentOf } from '../../did/address/did-url';
import { readTypedAddress, SCID_PLACEHOLDER } from '../../did/address/typed-address';
import { distinctKeysOf } from '../../did/document/distinct-keys';
import {
  keysOf,
  parseDocument,
  type DidDocument,
  type DocumentKey,
} from '../../did/document/document';
import * as edits from '../../did/document/edits';
import { withParts } from '../../did/document/parts';
import type { Relationship } from '../../did/document/relationships';
import type { Version } from '../../did/log/version';
import { hostingOf, type DidMethod } from '../../did/method/method';
import type { Edit } from '../../protocol/edits';
import { withDomainLinkage } from '../identities/linked-domain';
import { twinDidOf, withTwinAlias } from '../identities/twin';
import { numberingOf } from '../keys/choose-numbering';
import { SUCCESSOR_PREFIX } from '../keys/retired-keys';
import type { KeyNaming } from './key-supply';
import type { KeyOutcome } from './rotation';
import { readOutsideKey, requireSoundTypedKeys } from './typed-keys';
import { readEndpoint, readFragment, readServiceType } from './typed-values';

export interface DocumentContext {
  method: DidMethod;
  head: Version;
  /** What a rotation does with a key. It leaves alone those that the wallet does not hold. */
  fateOf(key: DocumentKey): KeyOutcome;
  newKey(type: KeyType, relationships: Relationship[], naming?: KeyNaming): edits.NewKey;
}

export function applyDocumentEdit(
  document: DidDocument,
  edit: Edit,
  context: DocumentContext,
): DidDocument {
  switch (edit.type) {
    case 'addKey':
      return edits.addKey(
        document,
        context.newKey(edit.keyType, edit.relationships, { name: readName(edit.name) }),
        edit.relationships,
      );
    case 'addOutsideKey':
      return edits.addKey(
        document,
        outsideKey(edit.publicKey, edit.name, context),
        edit.relationships,
      );
    case 'replaceKey':
      return replaceKey(document, edit.id, context);
    case 'removeKey':
      return edits.removeKey(document, edit.id);
    case 'setRelationships':
      return edits.setRelationships(document, edit.id, edit.relationships);
    case 'rotateKeys':
      return distinctKeysOf(document).reduce(
        (rotated, key) => rotateKey(rotated, key, context),
        document,
      );
    case 'setDomainLinkage':
      return withDomainLinkage(context.method, document, edit.on);
    case 'addService':
      return edits.addService(document, {
        id: `${document.id}#${readFragment(edit.name)}`,
        type: readServiceType(edit.serviceType),
        serviceEndpoint: readEndpoint(edit.endpoint),
      });
    case 'changeService':
      return edits.changeService(document, edit.id, {
        type: readServiceType(edit.serviceType),
        serviceEndpoint: readEndpoint(edit.endpoint),
      });
    case 'removeService':
      return edits.removeService(document, edit.id);
    case 'addAlias':
      return edits.addAlias(document, edit.alias.trim());
    case 'removeAlias':
      return edits.removeAlias(document, edit.alias);
    case 'replaceDocument':
      requireEditedFromHead(edit.editedFrom, context.head);
      return readEditedDocument(edit.json, document, context.method);
    case 'setParts':
      // The parts have not been through the reader that refuses what cannot be hashed.
      return parseDocument(JSON.stringify(withParts(document, edit.parts)));
    case 'setTwin':
      return withTwinAlias(context.method, document, edit.on);
    case 'move':
      return move(document, edit.address, context);
    default:
      return document;
  }
}

function readName(typed: string): string | undefined {
  return typed.trim() === '' ? undefined : readFragment(typed);
}

function outsideKey(typed: string, name: string, { method, head }: DocumentContext): edits.NewKey {
  const publicKey = readOutsideKey(typed, method);
  const fragment =
    readName(name) ??
    numberingOf(head).fragmentFor(edits.defaultFragmentOf(publicKey), head.document);
  return { fragment, publicKey };
}

function replaceKey(document: DidDocument, id: string, context: DocumentContext): DidDocument {
  const { type, relationships } = edits.requireKey(document, id);
  if (!type)
    throw invalid('Logbook cannot make a key of this type. Add a new key, and remove this one.');
  const prefix = fragmentOf(id).startsWith(SUCCESSOR_PREFIX) ? SUCCESSOR_PREFIX : undefined;
  return edits.replaceKey(document, id, context.newKey(type, relationships, { prefix }));
}

function rotateKey(document: DidDocument, key: DocumentKey, context: DocumentContext): DidDocument {
  const { id, type, relationships } = key;
  const keyOutcome = context.fateOf(key);
  // Another key with the same id has taken this one along.
  const isGone = !keysOf(document).some((each) => each.id === id);
  if (keyOutcome === 'stays' || !type || isGone) return document;
  if (keyOutcome === 'removed') return edits.removeKey(document, id);
  const signsDocuments = relationships.includes('assertionMethod');
  const prefix = signsDocuments ? SUCCESSOR_PREFIX : undefined;
  const successor = context.newKey(type, relationships, { prefix });
  return (keyOutcome === 'retired' && signsDocuments ? edits.retireKey : edits.replaceKey)(
    document,
    id,
    successor,
  );
}

function requireEditedFromHead(versionId: string, head: Version): void {
  if (versionId !== head.versionId) {
    throw new LogbookError(
      'stale_change',
      'The DID has changed since this text was opened. Copy your edits, and open the editor again.',
    );
  }
}

function readEditedDocument(json: string, previous: DidDocument, method: DidMethod): DidDocument {
  const did = previous.id;
  const document = parseJsonObject(trimmedText(json));
  if (document.id !== did) {
    throw invalid(
      document.id === undefined
        ? 'The document has lost its id. Put that back as it was.'
        : `The id must stay as it is, not become ${quote(document.id)}. To change it, move the DID.`,
    );
  }
  const edited = { ...document, id: did };
  requireSoundTypedKeys(edited, previous, method);
  return edited;
}

function move(
  document: DidDocument,
  address: string,
  { method, head }: DocumentContext,
): DidDocument {
  if (!head.control.portable) throw invalid('This DID is not portable, so it cannot move.');
  const did = hostingOf(method)
    .didAt(readTypedAddress(address), head.scid)
    .replaceAll(SCID_PLACEHOLDER, head.scid);
  if (did === document.id) throw invalid('The DID is already at this address.');

  const renamed = edits.renameDocument(
    withTwinAlias(method, withDomainLinkage(method, document, false), false),
    did,
  );
  // Moving back to a former address must not leave the DID as its own alias.
  const moved = edits.addAlias(edits.removeAlias(renamed, did), document.id);
  return withTwinAlias(method, moved, twinDidOf(method, document) !== undefined);
}

function invalid(message: string): LogbookError {
  return new LogbookError('invalid_change', message);
}
