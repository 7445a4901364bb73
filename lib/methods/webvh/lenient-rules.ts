// Rules of the formats before 1.0. Where their real logs deviate and still verify, these warn.
import { sameJson } from '../../data/canonical-json';
import { LogbookError, unlessRefused } from '../../data/error';
import { asList, isJsonObject, without } from '../../data/json';
import { quote } from '../../data/printable';
import { isLater, parseTimestamp } from '../../data/timestamp';
import { keyHashOf } from './entry';
import { parseScidFirstDid } from './identifier';
import { PARAMETER_NAMES } from './parameters';
import {
  firstEntryStatesUpdateKeys,
  FUTURE_TOLERANCE_SECONDS,
  moveNamesFormerDid,
  moveNeedsPortability,
  nothingFollowsDeactivation,
  preRotationStatesBothLists,
  signersAreAuthorized,
  updateKeysWereCommittedTo,
  versionNumberCountsUp,
  type Rule,
  type Step,
} from './rules';

/** What early TypeScript versions wrote in place of `witness`. */
const STRAY_WITNESS_PARAMETERS = ['witnesses', 'witnessThreshold'];

function parametersAreAmong(names: string[]): Rule {
  return ({ parameters, warn }) => {
    for (const [name, value] of Object.entries(without(parameters, ...names))) {
      if (!STRAY_WITNESS_PARAMETERS.includes(name))
        throw new LogbookError('unknown_parameter', `There is no parameter named ${quote(name)}.`);
      if (value !== 0 && asList(value).length > 0)
        throw new LogbookError(
          'unsupported_feature',
          `Witnesses that are set through ${name} cannot be verified.`,
        );
      warn(
        'unknown_parameters',
        `${name} is not a parameter of this format. It is empty, and is ignored.`,
      );
    }
  };
}

function witnessesAreAbsent({ version }: Step): void {
  if (version.control.witnessPolicy) {
    throw new LogbookError(
      'unsupported_feature',
      `Witnesses in ${version.format} cannot be verified, so this log cannot be either.`,
    );
  }
}

export function repeatedParametersAgree({ parameters, previous, version, warn }: Step): void {
  if (!previous) return;
  if (parameters.scid !== undefined && parameters.scid !== version.scid)
    throw new LogbookError('scid_mismatch', 'It changes the SCID, which no entry may do.');
  if (parameters.scid !== undefined) warn('scid_repeated', 'scid belongs in the first entry only.');
  if (parameters.method === previous.format)
    warn('method_repeated', 'method is stated again without changing.');
  if (version.control.portable && !previous.control.portable) {
    throw new LogbookError(
      'misplaced_parameter',
      'It sets portable to true, which only the first entry may do.',
    );
  }
}

export function timeIsReadable({ version: { time }, previous, now, warn }: Step): void {
  const [own, earlier] = [parseTimestamp(time), parseTimestamp(previous?.time)];
  if (!own)
    throw new LogbookError(
      'invalid_time',
      `The time must be such as 2025-01-31T12:00:00Z, not ${quote(time)}.`,
    );
  if (own.seconds > now / 1000 + FUTURE_TOLERANCE_SECONDS)
    throw new LogbookError('time_in_future', `The time ${time} is in the future.`);
  if (!own.isUtc) warn('time_offset', `The time ${time} is not in UTC.`);
  if (earlier && isLater(earlier, own))
    warn('backward_times', "Its time is before the previous entry's.");
  else if (earlier && !isLater(own, earlier))
    warn('equal_times', "Its time equals the previous entry's.");
}

function didStartsWithScid(name: string): Rule {
  return ({ version: { document, scid }, previous, warn }) => {
    if (document.id === previous?.document.id) return;
    if (!document.id.startsWith(`did:${name}:${scid}:`)) {
      throw new LogbookError(
        'scid_mismatch',
        `The document's id must start with did:${name}:${scid}:.`,
      );
    }
    if (!unlessRefused(() => parseScidFirstDid(document.id, { allowsLocalhost: true })))
      warn('invalid_did', 'The DID has no valid web address, so it cannot be resolved.');
  };
}

/** In did:tdw 0.3 and 0.4 the previous key signs, and the keys that it brings in were committed to. */
function newKeysAreSuccessors({ version, previous }: Step): void {
  if (previous?.carried?.prerotation !== true) return;
  if (version.carried?.prerotation !== true)
    throw new LogbookError(
      'invalid_parameter',
      'It turns prerotation off, which this format does not allow.',
    );
  const { updateKeys, successors } = previous.control;
  const stranger = version.control.updateKeys.find(
    (key) => !updateKeys.includes(key) && !successors.includes(keyHashOf(key)),
  );
  if (stranger !== undefined) {
    throw new LogbookError(
      'key_not_committed',
      `The hash of the update key ${stranger} is not in nextKeyHashes.`,
    );
  }
}

function emptyListsAreNoted({ parameters, warn }: Step): void {
  for (const name of ['updateKeys', 'nextKeyHashes']) {
    if (sameJson(parameters[name], []))
      warn('empty_list', `${name} is an empty list, where this format wants null.`);
  }
  if (isJsonObject(parameters.witness) && asList(parameters.witness.witnesses).length === 0)
    warn('empty_list', 'witness lists nobody, and is read as none.');
}

function watchersAreNoted({ parameters, warn }: Step): void {
  if (parameters.watchers !== undefined)
    warn('unknown_parameters', 'watchers is not a parameter before 1.0.');
}

const SHARED_RULES: Rule[] = [
  nothingFollowsDeactivation,
  versionNumberCountsUp,
  firstEntryStatesUpdateKeys,
  repeatedParametersAgree,
  timeIsReadable,
  moveNeedsPortability,
  moveNamesFormerDid,
];

export const RULES_0_5: Rule[] = [
  ...SHARED_RULES,
  parametersAreAmong(PARAMETER_NAMES),
  emptyListsAreNoted,
  watchersAreNoted,
  didStartsWithScid('webvh'),
  preRotationStatesBothLists,
  updateKeysWereCommittedTo,
  signersAreAuthorized,
];

export const RULES_TDW: Rule[] = [
  ...SHARED_RULES,
  parametersAreAmong([...PARAMETER_NAMES.filter((name) => name !== 'watchers'), 'prerotation']),
  witnessesAreAbsent,
  didStartsWithScid('tdw'),
  newKeysAreSuccessors,
  signersAreAuthorized,
];
