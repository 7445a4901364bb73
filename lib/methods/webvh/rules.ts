// The rules of did:webvh 1.0 for one entry, a function each. The shapes of entries, parameters
// and proofs are checked where they are read.
import { LogbookError } from '../../data/error';
import { quote } from '../../data/printable';
import { isLater, parseTimestamp, type Timestamp } from '../../data/timestamp';
import { aliasesOf } from '../../did/document';
import { requireDocumentSize } from '../../did/document-checks';
import { usesPreRotation, type Version } from '../../did/version';
import { entryHashOf, keyHashOf, scidOf, type EntryBody } from './entry';
import { parseWebvhDid } from './identifier';
import type { KeyProof } from './key-proof';
import { PARAMETER_NAMES } from './parameters';

export interface Step {
  body: EntryBody;
  proofs: KeyProof[];
  previous: Version | undefined;
  /** What the entry makes of the DID, if it passes. */
  version: Version;
  now: number;
}

export type Rule = (step: Step) => void;

export const FUTURE_TOLERANCE_SECONDS = 5 * 60;

export const RULES_1_0: Rule[] = [
  nothingFollowsDeactivation,
  versionNumberCountsUp,
  parametersAreKnown,
  firstEntryStatesUpdateKeys,
  onlyFirstEntryStatesScid,
  onlyFirstEntryEnablesPortability,
  documentIsBounded,
  timeIsLaterThanPrevious,
  timeIsNotInTheFuture,
  scidCertifiesFirstEntry,
  entryHashChainsToPrevious,
  didCarriesTheScid,
  moveNeedsPortability,
  moveNamesFormerDid,
  preRotationStatesBothLists,
  updateKeysWereCommittedTo,
  signersAreAuthorized,
];

function nothingFollowsDeactivation({ previous }: Step): void {
  if (previous?.deactivated) {
    throw new LogbookError('entry_after_deactivation', 'No entry may follow a deactivation.');
  }
}

function versionNumberCountsUp({ version: { versionId, number } }: Step): void {
  if (/^(\d+)-[^-]+$/.exec(versionId)?.[1] !== String(number)) {
    throw new LogbookError(
      'invalid_version_id',
      `versionId must be "${number}-" and a hash, not ${quote(versionId)}. ` +
        'An entry may be missing, repeated or out of order.',
    );
  }
}

function parametersAreKnown({ body }: Step): void {
  const unknown = Object.keys(body.parameters).find((name) => !PARAMETER_NAMES.includes(name));
  if (unknown !== undefined) {
    throw new LogbookError('unknown_parameter', `There is no parameter named ${quote(unknown)}.`);
  }
}

function firstEntryStatesUpdateKeys({ body, previous }: Step): void {
  if (!previous && body.parameters.updateKeys === undefined) {
    throw new LogbookError('missing_parameter', 'The first entry must state updateKeys.');
  }
}

function onlyFirstEntryStatesScid({ body, previous }: Step): void {
  if (previous && body.parameters.scid !== undefined) {
    throw new LogbookError('misplaced_parameter', 'Only the first entry may state scid.');
  }
}

function onlyFirstEntryEnablesPortability({ body, previous }: Step): void {
  if (previous && body.parameters.portable === true) {
    throw new LogbookError('misplaced_parameter', 'Only the first entry may set portable to true.');
  }
}

function documentIsBounded({ body }: Step): void {
  requireDocumentSize(body.state);
}

function timeIsLaterThanPrevious({ version, previous }: Step): void {
  if (previous && !isLater(utcTimeOf(version), utcTimeOf(previous))) {
    throw new LogbookError(
      'time_not_increasing',
      `versionTime ${version.time} must be later than the previous entry's, ${previous.time}.`,
    );
  }
}

function timeIsNotInTheFuture({ version, now }: Step): void {
  if (utcTimeOf(version).seconds > now / 1000 + FUTURE_TOLERANCE_SECONDS) {
    throw new LogbookError(
      'time_in_future',
      `versionTime ${version.time} is more than 5 minutes ahead of this computer's clock.`,
    );
  }
}

function utcTimeOf({ time }: Version): Timestamp {
  const timestamp = parseTimestamp(time);
  if (!timestamp?.isUtc) {
    throw new LogbookError(
      'invalid_time',
      `versionTime must be a UTC time such as 2025-01-31T12:00:00Z, not ${quote(time)}.`,
    );
  }
  return timestamp;
}

function scidCertifiesFirstEntry({ body, version, previous }: Step): void {
  if (!previous && scidOf(body, version.scid) !== version.scid) {
    throw new LogbookError(
      'scid_mismatch',
      'The SCID is not the SHA-256 hash of this entry. The entry may have been edited.',
    );
  }
}

function entryHashChainsToPrevious({ body, version, previous }: Step): void {
  const hash = entryHashOf(body, previous?.versionId ?? version.scid);
  if (version.versionId !== `${version.number}-${hash}`) {
    throw new LogbookError(
      'entry_hash_mismatch',
      'The hash in versionId is not the hash of this entry and its predecessor. ' +
        'The entry may have been edited.',
    );
  }
}

function didCarriesTheScid({ version: { document, scid }, previous }: Step): void {
  if (document.id !== previous?.document.id && parseWebvhDid(document.id).scid !== scid) {
    throw new LogbookError('scid_mismatch', `The document's id must carry the SCID ${scid}.`);
  }
}

function formerDid({ version, previous }: Step): string | undefined {
  return previous?.document.id === version.document.id ? undefined : previous?.document.id;
}

function moveNeedsPortability(step: Step): void {
  if (formerDid(step) !== undefined && !step.version.control.portable) {
    throw new LogbookError(
      'invalid_move',
      "The document's id changes, but the DID is not portable.",
    );
  }
}

function moveNamesFormerDid(step: Step): void {
  const former = formerDid(step);
  if (former !== undefined && !aliasesOf(step.version.document).includes(former)) {
    throw new LogbookError('invalid_move', 'A move must list the former DID in alsoKnownAs.');
  }
}

function preRotationStatesBothLists({ body, previous }: Step): void {
  if (!previous || !usesPreRotation(previous.control)) return;
  for (const name of ['updateKeys', 'nextKeyHashes']) {
    if (body.parameters[name] === undefined) {
      throw new LogbookError('missing_parameter', `Under pre-rotation, each entry states ${name}.`);
    }
  }
}

function updateKeysWereCommittedTo({ version, previous }: Step): void {
  if (!previous || !usesPreRotation(previous.control)) return;
  const committed = new Set(previous.control.commitments);
  const stranger = version.control.updateKeys.find((key) => !committed.has(keyHashOf(key)));
  if (stranger !== undefined) {
    throw new LogbookError(
      'key_not_committed',
      `The hash of the update key ${stranger} is not in the previous entry's nextKeyHashes.`,
    );
  }
}

function signersAreAuthorized({ proofs, version, previous }: Step): void {
  const signsForItself = !previous || usesPreRotation(previous.control);
  const authorized = new Set((signsForItself ? version : previous).control.updateKeys);
  const stranger = proofs.find(({ publicKey }) => !authorized.has(publicKey));
  if (stranger) {
    throw new LogbookError(
      'unauthorized_key',
      `It is signed by ${quote(stranger.publicKey)}, which is not among ` +
        `${signsForItself ? 'its own' : "the previous entry's"} updateKeys.`,
    );
  }
}
