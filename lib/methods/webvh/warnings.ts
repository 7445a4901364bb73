import type { Problem } from '../../data/error';
import { asList, isJsonObject } from '../../data/json';
import { isMultikey } from './parameters';
import type { Step } from './rules';

/** What resolvers accept in an entry, but its controller should know of. */
export function* warningsFor({ body: { parameters }, previous }: Step): Generator<Problem> {
  const nulls = Object.keys(parameters).filter((name) => parameters[name] === null);
  if (nulls.length > 0) {
    yield {
      code: 'null_parameter',
      message: `null is not allowed for ${nulls.join(' and ')}, and is read as the default.`,
    };
  }
  if (asList(parameters.nextKeyHashes).some(isMultikey)) {
    yield {
      code: 'key_in_place_of_hash',
      message: 'nextKeyHashes holds a plain key in place of its hash. No update can ever match it.',
    };
  }
  const witnesses = isJsonObject(parameters.witness) ? asList(parameters.witness.witnesses) : [];
  if (witnesses.some((witness) => isJsonObject(witness) && 'weight' in witness)) {
    yield { code: 'witness_weight', message: 'Witnesses have no weights. Each counts once.' };
  }
  if (!previous && parameters.portable === undefined) {
    yield {
      code: 'portable_omitted',
      message: 'portable is not stated, so the DID can never move.',
    };
  }
}
