import { count, shortenMiddle } from '../../data/printable';
import { ruleInWords } from '../log/signing-rule';
import { usesPreRotation, type Control, type WitnessPolicy } from '../log/version';

type Sentences = Generator<string>;

export function* describeControl(before: Control | undefined, after: Control): Sentences {
  yield* describeUpdateKeys(before, after);
  yield* describePreRotation(before, after);
  yield* describeOtherAuthority(before, after);
  yield* describeWitnesses(before?.witnessPolicy ?? null, after.witnessPolicy);
  for (const url of missingFrom(before?.watchers, after.watchers)) yield `Adds the watcher ${url}`;
  for (const url of missingFrom(after.watchers, before?.watchers))
    yield `Removes the watcher ${url}`;
  if (!before && after.portable) yield 'Allows the DID to move to another address later';
  if (before?.portable && !after.portable) yield 'Ties the DID to this address for good';
  if (before && before.ttl !== after.ttl) {
    yield `Lets resolvers cache the DID for ${count(after.ttl, 'second')}`;
  }
}

function* describeUpdateKeys(before: Control | undefined, after: Control): Sentences {
  if (!before) return;
  const added = missingFrom(before.updateKeys, after.updateKeys);
  const removed = missingFrom(after.updateKeys, before.updateKeys);
  if (before.recoveryCommitment !== after.recoveryCommitment) {
    yield 'Recovers the DID: sets its whole document, and new update and recovery keys';
  } else if (usesPreRotation(before)) {
    yield 'Moves on to the next update key, as every entry does';
  } else if (added.length === 1 && removed.length === 1) {
    yield `Replaces the update key with ${shortenMiddle(added.join())}`;
  } else {
    for (const key of added) yield `Adds the update key ${shortenMiddle(key)}`;
    for (const key of removed) yield `Removes the update key ${shortenMiddle(key)}`;
  }
  if (after.updateKeys.length === 0 && !usesPreRotation(after))
    yield 'Retires the DID for good: leaves no key that could ever change the DID again';
}

function* describePreRotation(before: Control | undefined, after: Control): Sentences {
  const [had, has] = [before?.commitments.length ?? 0, after.commitments.length];
  const keys = has === 1 ? 'the next update key' : `${has} possible next update keys`;
  if (had === 0 && has > 0) yield `Turns pre-rotation on, committing to ${keys}`;
  if (had > 0 && has === 0) yield 'Turns pre-rotation off';
  if (had === 0 || has === 0) return;
  // Swapping one commitment for another is what every entry does, and needs no sentence.
  if (had !== has || missingFrom(before?.commitments, after.commitments).length > 1) {
    yield `Commits to ${keys}`;
  }
}

function* describeOtherAuthority(before: Control | undefined, after: Control): Sentences {
  const fresh = missingFrom(before?.successors, after.successors).length;
  if (fresh > 0) yield `Commits to ${count(fresh, 'key')} that may be added later`;
  if (!before && after.recoveryCommitment !== null) yield 'Commits to a recovery key';
  // A key that takes another's place takes its power too, so the rules are then said again.
  if (after.rule && JSON.stringify(after.rule) !== JSON.stringify(before?.rule))
    yield `Makes each change need ${ruleInWords(after.rule)}`;
  if (after.threshold !== null && after.threshold !== (before ? before.threshold : 1))
    yield `Makes each change need ${count(after.threshold, 'update key')}`;
}

function* describeWitnesses(before: WitnessPolicy | null, after: WitnessPolicy | null): Sentences {
  if (!after) {
    if (before) yield 'Ends witnessing';
    return;
  }
  const { threshold, witnesses } = after;
  if (
    before?.threshold !== threshold ||
    before.witnesses.length !== witnesses.length ||
    before.weights?.join() !== after.weights?.join()
  ) {
    const all = count(witnesses.length, 'witness', 'witnesses');
    yield after.weights
      ? `Requires a weight of ${threshold} from ${all}, weighted ${after.weights.join(', ')}`
      : `Requires approval by ${threshold} of ${all}`;
  }
  for (const did of missingFrom(before?.witnesses, witnesses)) yield `Adds the witness ${did}`;
  for (const did of missingFrom(witnesses, before?.witnesses)) yield `Removes the witness ${did}`;
}

function missingFrom(known: string[] | undefined, items: string[] = []): string[] {
  const present = new Set(known);
  return items.filter((item) => !present.has(item));
}
