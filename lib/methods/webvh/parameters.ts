import { LogbookError } from '../../data/error';
import { isString, type JsonObject, type JsonValue } from '../../data/json';
import { MAX_BASE58_LENGTH } from '../../data/limits';
import { quote } from '../../data/printable';
import { isUri } from '../../did/document/checks';
import {
  BASIC_CONTROL,
  type Control,
  type Version,
  type WitnessPolicy,
} from '../../did/log/version';
import { readWitnessParameter, witnessParameterOf } from './witness-parameter';

export const PARAMETER_NAMES = [
  'method',
  'scid',
  'updateKeys',
  'nextKeyHashes',
  'witness',
  'watchers',
  'portable',
  'deactivated',
  'ttl',
];

const MAX_TTL = 2 ** 31;
const MULTIKEY = new RegExp(`^z[1-9A-HJ-NP-Za-km-z]{40,${MAX_BASE58_LENGTH}}$`);

/** The control in force after an entry. What it omits is inherited, and `null` is the default. */
export function applyParameters(
  before: Control,
  parameters: JsonObject,
  readWitnesses: (value: JsonValue) => WitnessPolicy | null = (value) =>
    readWitnessParameter(value),
): Control {
  const read = <Field extends keyof Control>(
    field: Field,
    name: string,
    parse: (value: JsonValue, name: string) => Control[Field],
  ): Control[Field] => {
    const value = parameters[name];
    if (value === undefined) return before[field];
    return value === null ? BASIC_CONTROL[field] : parse(value, name);
  };
  return {
    ...before,
    updateKeys: read('updateKeys', 'updateKeys', listOf(isMultikey, 'multikeys (z6Mk…)')),
    commitments: read('commitments', 'nextKeyHashes', listOf(isString, 'hashes')),
    witnessPolicy: read('witnessPolicy', 'witness', readWitnesses),
    watchers: read('watchers', 'watchers', listOf(isUri, 'URLs')),
    portable: read('portable', 'portable', readFlag),
    ttl: read('ttl', 'ttl', readTtl),
  };
}

/** Every parameter that stands for a part of the control, written out. */
export function parametersOf(control: Control): JsonObject {
  return {
    updateKeys: control.updateKeys,
    nextKeyHashes: control.commitments,
    portable: control.portable,
    witness: witnessParameterOf(control.witnessPolicy),
    watchers: control.watchers,
    ttl: control.ttl,
  };
}

export function scidIn(parameters: JsonObject, previous: Version | undefined): string {
  const scid = previous?.scid ?? parameters.scid;
  if (isString(scid) && scid !== '') return scid;
  throw new LogbookError('missing_parameter', 'The parameter scid is missing, or is not text.');
}

export function isMultikey(value: JsonValue): value is string {
  return isString(value) && MULTIKEY.test(value);
}

export function readFlag(value: JsonValue, name: string): boolean {
  if (typeof value !== 'boolean') throw invalid(name, 'true or false', value);
  return value;
}

function readTtl(value: JsonValue, name: string): number {
  if (typeof value !== 'number' || !Number.isInteger(value) || value < 0 || value > MAX_TTL) {
    throw invalid(name, `a whole number of seconds from 0 to ${MAX_TTL}`, value);
  }
  return value;
}

function listOf(
  isItem: (item: JsonValue) => item is string,
  items: string,
): (value: JsonValue, name: string) => string[] {
  return (value, name) => {
    if (Array.isArray(value) && value.every(isItem)) return value;
    throw invalid(name, `a list of ${items}`, value);
  };
}

function invalid(name: string, expected: string, value: JsonValue): LogbookError {
  return new LogbookError('invalid_parameter', `${name} must be ${expected}, not ${quote(value)}.`);
}
