import { base32nopad } from '@scure/base';
import * as v from 'valibot';
import { hashJson } from '../../crypto/hash';
import { canonicalJson } from '../../data/canonical-json';
import { LogbookError } from '../../data/error';
import { asList, isString, without, type JsonValue } from '../../data/json';
import { parseJson } from '../../data/parse-json';
import { quote } from '../../data/printable';
import { checkShape } from '../../data/schema';
import { fragmentOf } from '../../did/address/did-url';
import { aliasesOf, keysOf, type DocumentKey } from '../../did/document/document';
import { SCID_PLACEHOLDER } from '../../did/address/typed-address';
import { BASIC_CONTROL, type Version } from '../../did/log/version';
import type { Settings } from '../webvh/early-parameters';
import { requireChainedHash, requireScid } from '../webvh/hash-rules';
import { repeatedParametersAgree, timeIsReadable } from '../webvh/lenient-rules';
import { applyParameters, readFlag, scidIn } from '../webvh/parameters';
import { nothingFollowsDeactivation, type Step } from '../webvh/rules';
import type { ArrayEntry, ArrayFormat, ArrayStep } from './check-array-entry';
import { authorizedKeysOf, readDocumentKeyProofs } from './document-keys';

export const TDW_PREFIX = 'did:tdw:';
export const SCID_LENGTH = 28;

const RFC_ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567';
/** The specification's own example was written in this one. */
const EXAMPLE_ALPHABET = '0123456789abcdefghjkmnpqrtuvwxyz';
const FIXED_PARAMETERS = { hash: 'sha256', cryptosuite: 'eddsa-jcs-2022' };
const OTHER_PARAMETERS = [
  'method',
  'scid',
  'prerotation',
  'nextKeys',
  'moved',
  'move',
  'deactivated',
  'ttl',
];
/** Unused hashes are carried from entry to entry, so their number is bounded. */
const MAX_SUCCESSORS = 256;

export function base32HashOf(value: JsonValue, isExampleAlphabet = false): string {
  const text = base32nopad.encode(hashJson(value));
  return isExampleAlphabet
    ? text.replace(/./g, (digit) => EXAMPLE_ALPHABET.charAt(RFC_ALPHABET.indexOf(digit)))
    : text.toLowerCase();
}

export function usesExampleAlphabet({ carried }: Settings): boolean {
  return carried?.isExampleAlphabet === true;
}

export const tdw1Row: ArrayFormat = {
  format: 'did:tdw:1',
  hasNumberItem: true,
  scidOf: ({ parameters }, previous) => scidIn(parameters, previous),
  settingsAfter,
  readProofs: readDocumentKeyProofs,
  rules: [
    nothingFollowsDeactivation,
    parametersAreThoseOfTheDraft,
    repeatedParametersAgree,
    timeIsReadable,
    scidCertifiesDocument,
    hashChains,
    didHoldsTheScid,
    moveIsDeclared,
    addedKeysWereCommittedTo,
  ],
};

function settingsAfter(
  previous: Version | undefined,
  { parameters, document }: ArrayEntry,
): Settings {
  const scid = scidIn(parameters, previous);
  const [rfcHash, exampleHash] = previous
    ? []
    : [false, true].map((isExample) =>
        base32HashOf(
          parseJson(JSON.stringify(document).replaceAll(scid, SCID_PLACEHOLDER)),
          isExample,
        ),
      );
  const isExampleAlphabet = previous ? usesExampleAlphabet(previous) : !rfcHash?.startsWith(scid);
  const prerotation = readFlag(
    parameters.prerotation ?? previous?.carried?.prerotation ?? false,
    'prerotation',
  );

  const stated = checkShape(
    v.array(v.string()),
    parameters.nextKeys ?? [],
    'invalid_parameter',
    'nextKeys is not a list of hashes',
  );
  const used = new Set(
    keysOf(document).map(({ method }) => base32HashOf(method, isExampleAlphabet)),
  );
  const nextKeys = [
    ...new Set([...asList(previous?.carried?.nextKeys).filter(isString), ...stated]),
  ].filter((hash) => !used.has(hash));
  if (nextKeys.length > MAX_SUCCESSORS)
    throw new LogbookError('too_large', `More than ${MAX_SUCCESSORS} of its nextKeys are unused.`);

  const { ttl } = applyParameters(
    previous?.control ?? BASIC_CONTROL,
    parameters.ttl === undefined ? {} : { ttl: parameters.ttl },
  );
  const updateKeys = authorizedKeysOf(document).map(({ publicKey }) => publicKey);
  return {
    control: {
      ...BASIC_CONTROL,
      updateKeys,
      successors: prerotation ? nextKeys : [],
      portable: true,
      ttl,
    },
    carried: {
      isExampleAlphabet,
      prerotation,
      nextKeys,
      documentHash: (isExampleAlphabet ? exampleHash : rfcHash) ?? null,
    },
  };
}

function parametersAreThoseOfTheDraft({ parameters }: Step): void {
  for (const [name, value] of Object.entries(without(parameters, ...OTHER_PARAMETERS))) {
    const fixed = Object.entries(FIXED_PARAMETERS).find(([known]) => known === name)?.[1];
    if (fixed === undefined)
      throw new LogbookError('unknown_parameter', `There is no parameter named ${quote(name)}.`);
    if (value !== fixed)
      throw new LogbookError('invalid_parameter', `${name} must be ${fixed}, not ${quote(value)}.`);
  }
}

function scidCertifiesDocument({ version, previous, warn }: Step): void {
  if (previous) return;
  const hash = version.carried?.documentHash;
  requireScid(
    isString(hash) ? hash.slice(0, Math.max(SCID_LENGTH, version.scid.length)) : '',
    version,
  );
  if (usesExampleAlphabet(version))
    warn('non_rfc_base32', 'Its hashes use another base32 alphabet than that of RFC 4648.');
}

function hashChains({ entry, version, previous, warn }: ArrayStep): void {
  const follows = (predecessor: JsonValue | undefined): boolean =>
    isString(predecessor) &&
    entry.head === base32HashOf([predecessor, ...entry.hashed], usesExampleAlphabet(version));
  if (follows(previous?.versionId ?? version.scid)) return;
  requireChainedHash(follows(previous?.carried?.documentHash));
  warn(
    'chained_from_document_hash',
    "It is chained from the first document's hash, not from the first entry's.",
  );
}

function didHoldsTheScid({ version: { document, scid } }: Step): void {
  if (!document.id.startsWith(TDW_PREFIX) || !document.id.split(/[:.]/).includes(scid)) {
    throw new LogbookError(
      'scid_mismatch',
      `The document's id must be a did:tdw DID that holds the SCID ${scid}.`,
    );
  }
}

function moveIsDeclared({ parameters, version: { document }, previous, warn }: Step): void {
  const moved = parameters.moved ?? parameters.move;
  if (moved !== undefined && moved !== document.id)
    throw new LogbookError('invalid_move', "moved must be the document's new id.");
  if (!previous || previous.document.id === document.id) return;
  if (moved === undefined) warn('move_without_parameter', 'The DID moves with no moved parameter.');
  if (!aliasesOf(document).includes(previous.document.id))
    warn(
      'move_without_also_known_as',
      'The DID moves without naming the former one in alsoKnownAs.',
    );
}

function addedKeysWereCommittedTo({ version, previous }: Step): void {
  if (!previous) return;
  if (previous.carried?.prerotation === true && version.carried?.prerotation !== true) {
    throw new LogbookError(
      'invalid_parameter',
      'It turns prerotation off, which this format does not allow.',
    );
  }
  if (version.carried?.prerotation !== true) return;
  const materialOf = ({ method }: DocumentKey): string =>
    canonicalJson(without(method, 'id', 'controller'));
  const known = new Set(keysOf(previous.document).map(materialOf));
  const committed = asList(previous.carried?.nextKeys);
  const stranger = keysOf(version.document).find(
    (key) =>
      !known.has(materialOf(key)) &&
      !committed.includes(base32HashOf(key.method, usesExampleAlphabet(version))),
  );
  if (stranger)
    throw new LogbookError(
      'key_not_committed',
      `The key ${quote(`#${fragmentOf(stranger.id)}`)} has no hash in an earlier entry's nextKeys.`,
    );
}
