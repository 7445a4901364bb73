import { LogbookError } from '../../data/error';
import type { Capabilities } from '../../did/method/capabilities';
import type { Version, WitnessPolicy } from '../../did/log/version';
import { methodOf } from '../../methods/registry';
import type { Edit } from '../../protocol/edits';

/** In nested or weighted rules, a key that comes or goes could shift the others' places. */
const isPlain = ({ control }: Version): boolean => control.threshold !== null;

const NEEDS: Partial<
  Record<Edit['type'], [string, (can: Capabilities, head: Version) => boolean]>
> = {
  addService: ['have services', (can) => can.services],
  addAlias: ['have aliases', (can) => can.aliases],
  setTwin: ['have a did:web twin', (can) => can.twin],
  setDomainLinkage: ['prove that a domain is its own', (can) => can.services && can.hosted],
  move: ['move', (can) => can.moves],
  endPortability: ['be tied to its address', (can) => can.moves && can.preRotation === 'optional'],
  setWitnesses: ['have witnesses', (can) => can.witnesses],
  setWatchers: ['have watchers', (can) => can.watchers],
  setTtl: ['set a cache time', (can) => can.ttl],
  setPreRotation: ['turn pre-rotation on or off', (can) => can.preRotation === 'optional'],
  addUpdateKey: ['take another update key', (can, head) => can.severalUpdateKeys && isPlain(head)],
  removeUpdateKey: ['drop a key from nested or weighted rules', (_can, head) => isPlain(head)],
  setUpdateRules: ['have update rules', (can) => can.thresholds],
  retire: ['be retired', (can) => can.retirement],
  setThreshold: ['need several signatures', (can) => can.thresholds],
  // Its next key would be one that the old phrase has already been committed to.
  setPaperPhrase: [
    'change phrase once pre-rotation is on',
    (_can, head) => head.control.successors.length === 0,
  ],
  recover: ['be recovered', (can) => can.recovery],
  deactivate: ['be deactivated', (can) => can.deactivation],
  upgrade: ['be upgraded in place', (_can, head) => methodOf(head).writer?.upgrade !== undefined],
};

/** A writer leaves out what its format cannot say, so such an edit is refused first. */
export function requireSupported(edits: Edit[], head: Version): void {
  if (edits.length > 1 && edits.some(({ type }) => type === 'setUpdateRules' || type === 'retire'))
    throw new LogbookError(
      'invalid_change',
      'Setting the update rules, or retiring the DID, is a change of its own. Make the other edits separately.',
    );
  for (const edit of edits)
    if (edit.type === 'setWitnesses')
      requireWeightsSupported(edit.policy, methodOf(head).capabilities);
  for (const { type } of edits) {
    const [words, isSupported] = NEEDS[type] ?? [];
    if (isSupported?.(methodOf(head).capabilities, head) === false) {
      throw new LogbookError('unsupported_feature', `A ${head.format} DID cannot ${words ?? ''}.`);
    }
  }
}

export function requireWeightsSupported(policy: WitnessPolicy | null, can: Capabilities): void {
  if (!can.witnessWeights && policy?.weights?.some((weight) => weight !== 1))
    throw new LogbookError(
      'unsupported_feature',
      'The witnesses of this kind of DID have no weights.',
    );
}
