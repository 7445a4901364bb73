import { asList, isJsonObject } from '../../data/json';
import { isMultikey } from './parameters';
import type { Step } from './rules';

/** What resolvers accept in a 1.0 entry, but its controller should know of. */
export function noteOddities({ parameters, previous, warn }: Step): void {
  const nulls = Object.keys(parameters).filter((name) => parameters[name] === null);
  if (nulls.length > 0)
    warn(
      'null_parameter',
      `null is not allowed for ${nulls.join(' and ')}, and is read as the default.`,
    );
  if (asList(parameters.nextKeyHashes).some(isMultikey)) {
    warn(
      'key_in_place_of_hash',
      'nextKeyHashes holds a plain key in place of its hash. No update can ever match it.',
    );
  }
  const witnesses = isJsonObject(parameters.witness) ? asList(parameters.witness.witnesses) : [];
  if (witnesses.some((witness) => isJsonObject(witness) && 'weight' in witness))
    warn('witness_weight', 'Witnesses have no weights. Each counts once.');
  if (!previous && parameters.portable === undefined)
    warn('portable_omitted', 'portable is not stated, so the DID can never move.');
}
