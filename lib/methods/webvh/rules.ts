// The rules of did:webvh 1.0 for one entry, a function each. The shapes of entries, parameters
// and proofs are checked where they are read.
import { LogbookError } from '../../data/error';
import type { JsonObject } from '../../data/json';
import { quote } from '../../data/printable';
import { isLater, parseTimestamp, type Timestamp } from '../../data/timestamp';
import { aliasesOf } from '../../did/document/document';
import { usesPreRotation, type Version } from '../../did/log/version';
import { keyHashOf } from './entry';
import { parseScidFirstDid } from './identifier';
import { PARAMETER_NAMES } from './parameters';

export interface Step {
  parameters: JsonObject;
  /** The public keys that its proofs name. */
  signers: string[];
  previous: Version | undefined;
  /** What the entry makes of the DID, if it passes. */
  version: Version;
  now: number;
  warn: (code: string, message: string) => void;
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
  timeIsLaterThanPrevious,
  timeIsNotInTheFuture,
  didCarriesTheScid,
  moveNeedsPortability,
  moveNamesFormerDid,
  preRotationStatesBothLists,
  updateKeysWereCommittedTo,
  signersAreAuthorized,
  witnessesHaveNoWeights,
];

export function nothingFollowsDeactivation({ previous }: Step): void {
  if (previous?.deactivated) {
    throw new LogbookError('entry_after_deactivation', 'It comes after the DID was deactivated.');
  }
}

export function versionNumberCountsUp({ version: { versionId, number } }: Step): void {
  if (/^(\d+)-[^-]+$/.exec(versionId)?.[1] !== String(number)) {
    throw new LogbookError(
      'invalid_version_id',
      `versionId must be "${number}-" and a hash, not ${quote(versionId)}. ` +
        'An entry may be missing, repeated or out of order.',
    );
  }
}

function parametersAreKnown({ parameters }: Step): void {
  const unknown = Object.keys(parameters).find((name) => !PARAMETER_NAMES.includes(name));
  if (unknown !== undefined) {
    throw new LogbookError('unknown_parameter', `There is no parameter named ${quote(unknown)}.`);
  }
}

export function firstEntryStatesUpdateKeys({ parameters, previous }: Step): void {
  if (!previous && parameters.updateKeys === undefined) {
    throw new LogbookError(
      'missing_parameter',
      'It names no update key: the parameter updateKeys is missing.',
    );
  }
}

function onlyFirstEntryStatesScid({ parameters, previous }: Step): void {
  if (previous && parameters.scid !== undefined) {
    throw new LogbookError(
      'misplaced_parameter',
      'It states scid, which only the first entry may do.',
    );
  }
}

function onlyFirstEntryEnablesPortability({ parameters, previous }: Step): void {
  if (previous && parameters.portable === true) {
    throw new LogbookError(
      'misplaced_parameter',
      'It sets portable to true, which only the first entry may do.',
    );
  }
}

function timeIsLaterThanPrevious({ version, previous }: Step): void {
  const earlier = parseTimestamp(previous?.time);
  if (previous && earlier && !isLater(utcTimeOf(version), earlier)) {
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

function didCarriesTheScid({ version: { document, scid, format }, previous }: Step): void {
  if (document.id === previous?.document.id && format === previous.format) return;
  if (parseScidFirstDid(document.id).scid !== scid || !document.id.startsWith('did:webvh:')) {
    throw new LogbookError(
      'scid_mismatch',
      `The document's id must be a did:webvh DID with the SCID ${scid}.`,
    );
  }
}

function formerDid({ version, previous }: Step): string | undefined {
  return previous?.document.id === version.document.id ? undefined : previous?.document.id;
}

export function moveNeedsPortability(step: Step): void {
  if (formerDid(step) !== undefined && !step.version.control.portable) {
    throw new LogbookError(
      'invalid_move',
      "The document's id changes, but the DID is not portable.",
    );
  }
}

export function moveNamesFormerDid(step: Step): void {
  const former = formerDid(step);
  if (former !== undefined && !aliasesOf(step.version.document).includes(former)) {
    throw new LogbookError(
      'invalid_move',
      'It moves the DID without listing the former one in alsoKnownAs.',
    );
  }
}

export function preRotationStatesBothLists({ parameters, previous }: Step): void {
  if (!previous || !usesPreRotation(previous.control)) return;
  for (const name of ['updateKeys', 'nextKeyHashes']) {
    if (parameters[name] === undefined) {
      throw new LogbookError(
        'missing_parameter',
        `The parameter ${name} is missing, and pre-rotation needs it in each entry.`,
      );
    }
  }
}

export function updateKeysWereCommittedTo({ version, previous }: Step): void {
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

export function signersAreAuthorized({ signers, version, previous }: Step): void {
  const signsForItself = !previous || usesPreRotation(previous.control);
  const authorized = new Set((signsForItself ? version : previous).control.updateKeys);
  const stranger = signers.find((publicKey) => !authorized.has(publicKey));
  if (stranger !== undefined) {
    throw new LogbookError(
      'unauthorized_key',
      `It is signed by ${quote(stranger)}, which is not among ` +
        `${signsForItself ? 'its own' : "the previous entry's"} updateKeys.`,
    );
  }
}

/** They can only have been inherited from 0.5. */
function witnessesHaveNoWeights({ version }: Step): void {
  if (version.control.witnessPolicy?.weights) {
    throw new LogbookError(
      'invalid_witness_list',
      'Witnesses have no weights in 1.0. Set them again, without weights, before the upgrade.',
    );
  }
}
