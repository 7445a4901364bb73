import { asList, isJsonObject, isString, type JsonObject, type JsonValue } from '../../data/json';
import { checkShape, wholeNumberSchema } from '../../data/schema';
import { BASIC_CONTROL, type Version, type WitnessPolicy } from '../../did/log/version';
import { applyParameters, readFlag } from './parameters';
import { readWitnessParameter } from './witness-parameter';

/** What an entry's parameters make of the settings in force. */
export type Settings = Pick<Version, 'control' | 'carried'>;

/** 0.5 gives each witness a weight, and some of its logs list nobody to mean none. */
export function settings05(previous: Version | undefined, parameters: JsonObject): Settings {
  return {
    control: applyParameters(previous?.control ?? BASIC_CONTROL, parameters, readWeightedWitnesses),
  };
}

/** did:tdw 0.3 and 0.4 have a flag for pre-rotation, and their hashes do not decide who signs. */
export function settingsTdw(previous: Version | undefined, parameters: JsonObject): Settings {
  const { control = BASIC_CONTROL, carried = {} } = previous ?? {};
  const prerotation = readFlag(
    parameters.prerotation ?? carried.prerotation ?? false,
    'prerotation',
  );
  const before = { ...control, commitments: asList(carried.nextKeyHashes).filter(isString) };
  const after = applyParameters(before, parameters, (value) =>
    listsNobody(value) ? null : { threshold: 1, witnesses: [] },
  );
  return {
    control: { ...after, commitments: [], successors: prerotation ? after.commitments : [] },
    carried: { prerotation, nextKeyHashes: after.commitments },
  };
}

function listsNobody(value: JsonValue): boolean {
  return (
    isJsonObject(value) && asList(value.witnesses).length === 0 && (value.threshold ?? 0) === 0
  );
}

function readWeightedWitnesses(value: JsonValue): WitnessPolicy | null {
  if (listsNobody(value)) return null;
  const weights = asList(isJsonObject(value) ? value.witnesses : []).map((witness) =>
    checkShape(
      wholeNumberSchema,
      (isJsonObject(witness) ? witness.weight : undefined) ?? 1,
      'invalid_witness_list',
      "A witness's weight cannot be used",
    ),
  );
  return readWitnessParameter(value, weights.every((weight) => weight === 1) ? undefined : weights);
}
