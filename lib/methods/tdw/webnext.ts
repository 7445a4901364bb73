import { base32nopad } from '@scure/base';
import { toBase64Url, toMultibase } from '../../crypto/encoding';
import { asMultihash, hashJson } from '../../crypto/hash';
import { jwkOfKey } from '../../crypto/jwk';
import { LogbookError } from '../../data/error';
import { without, type JsonValue } from '../../data/json';
import { parseJson } from '../../data/parse-json';
import { quote } from '../../data/printable';
import { BASIC_CAPABILITIES } from '../../did/method/capabilities';
import { parseDocument, type DidDocument } from '../../did/document/document';
import { hostedBy } from '../../did/method/method';
import type { DidMethod, Signing } from '../../did/method/method';
import { SCID_PLACEHOLDER } from '../../did/address/typed-address';
import { BASIC_CONTROL, type Version } from '../../did/log/version';
import { parseLocation } from '../../did/address/web-location';
import { logAnswer } from '../webvh/answer';
import { keyHashOf } from '../webvh/entry';
import { requireChainedHash, requireScid } from '../webvh/hash-rules';
import { timeIsReadable } from '../webvh/lenient-rules';
import { moveNeedsPortability, type Step } from '../webvh/rules';
import {
  arrayEntryCheck,
  haveSameHead,
  recognisesArrayLog,
  valueOrPatch,
  type ArrayFormat,
  type ArrayStep,
} from './check-array-entry';
import {
  authorizedKeysOf,
  readDocumentKeyProofs,
  signDocumentOf,
  withUpdateKeys,
} from './document-keys';

const PREFIX = 'did:webnext:';
const PLACEHOLDER = '{{SCID}}';
const IDENTIFIER_LENGTH = 24;

const row: ArrayFormat = {
  format: 'did:webnext:1',
  hasNumberItem: true,
  scidOf: ({ document }, previous) =>
    previous?.scid ?? document.id.slice(document.id.lastIndexOf(':') + 1),
  settingsAfter: (_previous, { document }) => ({
    control: {
      ...BASIC_CONTROL,
      updateKeys: authorizedKeysOf(document).map(({ publicKey }) => publicKey),
    },
  }),
  readProofs: readDocumentKeyProofs,
  rules: [
    onlyMethodAndId,
    timeIsReadable,
    hashChains,
    identifierCertifiesDocument,
    moveNeedsPortability,
  ],
};

export function webnextHashOf(previous: string, hashed: JsonValue[]): string {
  return toMultibase(asMultihash(hashJson([previous, ...hashed])));
}

function identifierOf(template: string): string {
  return base32nopad
    .encode(hashJson(parseJson(template)))
    .toLowerCase()
    .slice(0, IDENTIFIER_LENGTH);
}

function onlyMethodAndId({ parameters, warn }: Step): void {
  const [unknown] = Object.keys(without(parameters, 'method', 'id'));
  if (unknown !== undefined)
    throw new LogbookError('unknown_parameter', `There is no parameter named ${quote(unknown)}.`);
  if ('id' in parameters)
    warn('id_parameter', 'It has an id parameter, which the format never defines.');
}

function hashChains({ entry, previous }: ArrayStep): void {
  requireChainedHash(entry.head === webnextHashOf(previous?.versionId ?? '', entry.hashed));
}

function identifierCertifiesDocument({ version, previous }: Step): void {
  if (previous) return;
  if (!version.document.id.startsWith(PREFIX) || !/^[a-z2-7]{24}$/.test(version.scid)) {
    throw new LogbookError(
      'invalid_did',
      `${quote(version.document.id)} is not of the form did:webnext:<domain>:<identifier>.`,
    );
  }
  requireScid(
    identifierOf(JSON.stringify(version.document).replaceAll(version.scid, PLACEHOLDER)),
    version,
  );
}

/** RFC 7638, which the prototype used for key ids. */
function thumbprintOf(publicKey: string): string {
  return toBase64Url(hashJson(jwkOfKey(publicKey)));
}

function writeEntry(head: Version | undefined, document: DidDocument, signing: Signing): string {
  const hashed: JsonValue[] = [
    (head?.number ?? 0) + 1,
    signing.time,
    head ? {} : { method: row.format },
    valueOrPatch(head, document),
  ];
  const hash = webnextHashOf(head?.versionId ?? '', hashed);
  return JSON.stringify([
    hash,
    ...hashed,
    [signDocumentOf(document, head?.document ?? document, hash, signing)],
  ]);
}

export const webnext: DidMethod = {
  format: row.format,
  names: ['webnext'],
  about:
    'The prototype of March 2024. No resolver in use reads it, and it cannot sign in or be deactivated.',
  isEarlier: true,
  capabilities: { ...BASIC_CAPABILITIES, authenticationUpdates: true, deactivation: false },
  updateKeyType: 'Ed25519',
  // The format names no file or URL, so those of its successor are used.
  logFileName: 'did.jsonl',

  recognisesDid: (did) => did.startsWith(PREFIX),
  recognises: recognisesArrayLog(row.format),
  entryCheck: arrayEntryCheck(row),
  isSameEntry: haveSameHead,
  answerFor: logAnswer((document) => document),
  commitmentTo: keyHashOf,

  writer: {
    create(state, signing) {
      const template = JSON.stringify(withUpdateKeys(state, undefined, thumbprintOf));
      const identifier = identifierOf(template.replaceAll(SCID_PLACEHOLDER, PLACEHOLDER));
      return writeEntry(
        undefined,
        parseDocument(template.replaceAll(SCID_PLACEHOLDER, identifier)),
        signing,
      );
    },
    update: (head, state, signing) =>
      writeEntry(head, withUpdateKeys(state, head, thumbprintOf), signing),
  },
  ...hostedBy({
    didAt: (tail, scid) => `${PREFIX}${tail}:${scid}`,
    locate: (did) => parseLocation(did.slice(PREFIX.length), { allowsLocalhost: true }),
  }),
};
