// What disowned entries have left in a DID, in words, and how each thing is undone.
import { sameJson } from '../../data/canonical-json';
import type { JsonObject } from '../../data/json';
import { printable, shortenMiddle } from '../../data/printable';
import { describeDocument } from '../../did/describe-change';
import { distinctKeysOf } from '../../did/distinct-keys';
import { DOCUMENT_PART_KINDS, documentOfPart, isPartOfKind } from '../../did/document-parts';
import type { Version } from '../../did/version';
import { methodOf } from '../../methods/registry';
import type { Edit } from '../../protocol/edits';
import { markOfChange, type DisownedChange } from '../identities/disowned-changes';
import type { Identity } from '../identities/identity';
import type { KnownVersion } from '../identities/known-version';
import type { Keyring } from '../keys/keyring';
import { intruderSigners, undoOf } from './control';

export interface Leftover {
  mark: string;
  words: string;
  /** Nothing that lets someone sign for the DID, or change it, can be kept. */
  canKeep: boolean;
  /** The document's part as it is to be, or else edits. Neither, where it cannot be undone. */
  part?: { name: string; content: JsonObject | null };
  edits?: Edit[];
}

const SETTING_WORDS: Record<string, string> = {
  witnesses: 'Changes the witnesses',
  watchers: 'Changes the watchers',
  ttl: 'Changes how long resolvers may cache the DID',
  threshold: 'Changes how many update keys must sign',
  preRotation: 'Turns pre-rotation off',
  portable: 'Ties the DID to its address for good',
};

export function leftoversOf(known: KnownVersion, identity: Identity, keyring: Keyring): Leftover[] {
  const { version, past } = known;
  if (version.deactivated || past.disowned.length === 0) return [];
  const signers = intruderSigners(known, keyring).map((key): Leftover => {
    const words = `Lets someone else change the DID, with the update key ${shortenMiddle(key, 6)}`;
    // Where there is one update key, replacing it is all that is needed.
    const canRemove = methodOf(version).capabilities.severalUpdateKeys;
    return {
      mark: key,
      words,
      canKeep: false,
      edits: canRemove ? [{ type: 'removeUpdateKey', key }] : [],
    };
  });
  const others = past.disowned.flatMap((change) => {
    const leftover = leftoverOf(change, version, identity);
    return leftover ? [{ ...leftover, mark: markOfChange(change) }] : [];
  });
  return [...signers, ...others]
    .filter(({ mark }) => !identity.theft?.kept.includes(mark))
    .sort((left, right) => Number(left.canKeep) - Number(right.canKeep));
}

function leftoverOf(
  change: DisownedChange,
  version: Version,
  identity: Identity,
): Omit<Leftover, 'mark'> | undefined {
  const { part, before, after } = change;
  const undo = undoOf(change);
  if (part === 'address') {
    const { address } = methodOf(version).whereaboutsOf(version.document.id);
    const words = printable(`Moves the DID to ${address}`);
    return { words, canKeep: false, edits: undo && [undo] };
  }
  const setting = Object.hasOwn(SETTING_WORDS, part) ? SETTING_WORDS[part] : undefined;
  if (setting !== undefined) {
    // Turning pre-rotation on gives nobody anything.
    if (undo?.type === 'setPreRotation' && !undo.on) return undefined;
    return { words: setting, canKeep: true, edits: undo && [undo] };
  }
  if (isPartOfKind(part, 'key')) return keyLeftoverOf(change, version, identity);
  if (!DOCUMENT_PART_KINDS.some((kind) => isPartOfKind(part, kind))) return undefined;
  return {
    words: wordsFor(version, before, after),
    canKeep: part !== 'member controller',
    part: { name: part, content: before },
  };
}

/** A key that was taken out comes back only if it was someone else's. The owner gets new ones. */
function keyLeftoverOf(
  { part, before, after }: DisownedChange,
  version: Version,
  { declaredKeys }: Identity,
): Omit<Leftover, 'mark'> | undefined {
  const [had, has] = [before, after].map((content) =>
    distinctKeysOf(documentOfPart(version.document.id, content)).map(({ publicKey }) => publicKey),
  );
  const isUpdateKey = (key = ''): boolean => version.control.updateKeys.includes(key);
  if (methodOf(version).capabilities.authenticationUpdates && has?.some(isUpdateKey))
    return undefined;
  const comesBack = had?.every(
    (key) =>
      key === undefined || has?.includes(key) || declaredKeys.some(({ mark }) => mark === key),
  );
  const content = comesBack ? before : null;
  if (sameJson(content, after)) return undefined;
  return {
    words: wordsFor(version, before, after),
    canKeep: after === null,
    part: { name: part, content },
  };
}

function wordsFor(
  { document }: Version,
  before: JsonObject | null,
  after: JsonObject | null,
): string {
  const [had, has] = [documentOfPart(document.id, before), documentOfPart(document.id, after)];
  return printable(describeDocument(had, has).join('. '));
}
