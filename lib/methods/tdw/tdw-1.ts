import { LogbookError, unlessRefused } from '../../data/error';
import { asList, isJsonObject, isString, type JsonObject, type JsonValue } from '../../data/json';
import { BASIC_CAPABILITIES } from '../../did/method/capabilities';
import { didKeyOf } from '../../did/address/did-key';
import { idOf, parseDocument, type DidDocument } from '../../did/document/document';
import { defaultFragmentOf } from '../../did/document/edits';
import { hostedBy } from '../../did/method/method';
import type { DidMethod, Hosting, Signing, Writer } from '../../did/method/method';
import { SCID_PLACEHOLDER } from '../../did/address/typed-address';
import type { Control, Version } from '../../did/log/version';
import { didFileUrl, didFolderOf, parseLocation } from '../../did/address/web-location';
import { logAnswer } from '../webvh/answer';
import { twinWith, withServicesAt } from '../webvh/implicit-services';
import { changedParameters } from '../webvh/write-entry';
import {
  arrayEntryCheck,
  haveSameHead,
  recognisesArrayLog,
  valueOrPatch,
} from './check-array-entry';
import { signDocumentOf, withUpdateKeys } from './document-keys';
import { base32HashOf, SCID_LENGTH, TDW_PREFIX, tdw1Row, usesExampleAlphabet } from './tdw-1-rules';

const WHOIS_NAME = 'whois.json';

/**
 * `nextKeys` hashes a whole verification method. This one depends on nothing but the key, so the
 * hash still holds after a move, and a restore can work it out.
 */
function committedMethodOf(publicKey: string): JsonObject {
  return {
    id: `#${defaultFragmentOf(publicKey)}`,
    type: 'Multikey',
    controller: didKeyOf(publicKey),
    publicKeyMultibase: publicKey,
  };
}

function commitmentTo(publicKey: string): string {
  return base32HashOf(committedMethodOf(publicKey));
}

function withCommittedMethods(document: DidDocument, { control }: Version): DidDocument {
  const inCommittedForm = (method: JsonValue): JsonValue => {
    const publicKey = isJsonObject(method) ? method.publicKeyMultibase : undefined;
    if (!isString(publicKey) || !control.successors.includes(commitmentTo(publicKey)))
      return method;
    if (idOf(document, method) === `${document.id}#${defaultFragmentOf(publicKey)}`)
      return committedMethodOf(publicKey);
    throw new LogbookError(
      'invalid_change',
      'This key was committed to along with its id, so leave the id empty.',
    );
  };
  return 'verificationMethod' in document
    ? { ...document, verificationMethod: asList(document.verificationMethod).map(inCommittedForm) }
    : document;
}

function writeEntry(
  head: Version | undefined,
  predecessor: string,
  parameters: JsonObject,
  document: DidDocument,
  signing: Signing,
): string {
  const hashed = [(head?.number ?? 0) + 1, signing.time, parameters, valueOrPatch(head, document)];
  const hash = base32HashOf([predecessor, ...hashed], head && usesExampleAlphabet(head));
  return JSON.stringify([
    hash,
    ...hashed,
    [signDocumentOf(document, head?.document ?? document, hash, signing)],
  ]);
}

function nextKeysFor({ successors }: Control, head?: Version): JsonObject {
  const nextKeys = successors.filter((hash) => !head?.control.successors.includes(hash));
  return nextKeys.length > 0 ? { ...(!head && { prerotation: true }), nextKeys } : {};
}

const writer: Writer = {
  committedRoles: ['update', 'document'],

  create(state, signing) {
    const template = withUpdateKeys(state, undefined, defaultFragmentOf);
    const scid = base32HashOf(template).slice(0, SCID_LENGTH);
    const document = parseDocument(JSON.stringify(template).replaceAll(SCID_PLACEHOLDER, scid));
    return writeEntry(
      undefined,
      scid,
      { method: tdw1Row.format, scid, ...nextKeysFor(state.control) },
      document,
      signing,
    );
  },

  update(head, state, signing) {
    // With no authentication key left, every other key could sign. A deactivation keeps its own.
    const control = state.deactivated ? head.control : state.control;
    const document = withCommittedMethods(
      withUpdateKeys({ ...state, control }, head, defaultFragmentOf),
      head,
    );
    const parameters = {
      ...nextKeysFor(control, head),
      ...changedParameters(
        { ttl: head.control.ttl, moved: head.document.id },
        { ttl: control.ttl, moved: document.id },
      ),
      ...(state.deactivated && { deactivated: true }),
    };
    return writeEntry(head, head.versionId, parameters, document, signing);
  },
};

const hosting: Hosting = {
  didAt: (tail, scid) =>
    TDW_PREFIX +
    (tail.includes(scid) || tail.includes(SCID_PLACEHOLDER) ? tail : `${tail}:${scid}`),
  locate: (did) => parseLocation(did.slice(TDW_PREFIX.length), { allowsLocalhost: true }),
  twin: twinWith(
    () => TDW_PREFIX,
    (document) => document,
  ),
};

export const tdw1: DidMethod = {
  format: tdw1Row.format,
  names: ['tdw'],
  about: 'The draft of April 2024. No resolver in use reads it, and it cannot sign in.',
  isEarlier: true,
  capabilities: {
    ...BASIC_CAPABILITIES,
    preRotation: 'from the start',
    authenticationUpdates: true,
    moves: true,
    ttl: true,
    twin: true,
    whois: true,
  },
  updateKeyType: 'Ed25519',
  logFileName: 'did.jsonl',
  whoisFile: { name: WHOIS_NAME, folderOf: didFolderOf },

  recognisesDid: (did) => did.startsWith(TDW_PREFIX),
  recognises: recognisesArrayLog(tdw1Row.format),
  entryCheck: arrayEntryCheck(tdw1Row),
  isSameEntry: haveSameHead,
  answerFor: logAnswer((document) => {
    const location = unlessRefused(() => hosting.locate(document.id));
    return location ? withServicesAt(document, didFileUrl(location, ''), WHOIS_NAME) : document;
  }),
  commitmentTo,

  writer,
  ...hostedBy(hosting),
};
