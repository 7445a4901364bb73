// What disowned entries have left in a DID, in words, and how each thing is undone.
import { multihashOf } from '../../crypto/hash';
import { sameJson } from '../../data/canonical-json';
import type { JsonObject } from '../../data/json';
import { printable, shortenMiddle } from '../../data/printable';
import { describeDocument } from '../../did/describe/describe-change';
import { distinctKeysOf } from '../../did/document/distinct-keys';
import { DOCUMENT_PART_KINDS, documentOfPart, isPartOfKind } from '../../did/document/parts';
import type { Version } from '../../did/log/version';
import { methodOf } from '../../methods/registry';
import type { Edit } from '../../protocol/edits';
import { markOfChange, type DisownedChange } from '../identities/disowned-changes';
import type { Identity } from '../identities/identity';
import type { KnownVersion } from '../identities/known-version';
import { spellingsIn } from '../keys/key-origin';
import type { Keyring } from '../keys/keyring';
import { intruderSigners, intruderSpares, undoOf } from './control';
import { restoreRules } from './earlier-rules';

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
  preRotation: 'Turns pre-rotation off',
  portable: 'Ties the DID to its address for good',
};

export function leftoversOf(known: KnownVersion, identity: Identity, keyring: Keyring): Leftover[] {
  const { version, past } = known;
  if (version.deactivated || past.disowned.length === 0) return [];
  const { kept = [], ownKeys = [] } = identity.theft ?? {};
  const others = past.disowned.flatMap((change) => {
    const leftover = leftoverOf(change, version, ownKeys);
    return leftover ? [{ ...leftover, mark: markOfChange(change) }] : [];
  });
  return [...controlLeftovers(known, keyring, kept, ownKeys), ...others]
    .filter(({ mark }) => !kept.includes(mark))
    .sort((left, right) => Number(left.canKeep) - Number(right.canKeep));
}

function* controlLeftovers(
  known: KnownVersion,
  keyring: Keyring,
  kept: string[],
  ownKeys: string[],
): Generator<Leftover> {
  const { version, past } = known;
  const rules = past.disowned.find(({ part }) => part === 'rules');
  const areRulesKept = !rules || kept.includes(markOfChange(rules));
  const setsRules = !areRulesKept || version.control.threshold === null;
  const { severalUpdateKeys, thresholds } = methodOf(version).capabilities;
  const restored =
    setsRules && thresholds
      ? restoreRules(known, keyring, { isKept: areRulesKept, ownKeys })
      : undefined;
  for (const key of intruderSigners(known, keyring)) {
    yield {
      mark: multihashOf(key),
      words: printable(
        `Lets someone else change the DID, with the update key ${shortenMiddle(key, 6)}`,
      ),
      canKeep: false,
      // Where there is one update key, replacing it is all that is needed.
      edits: restored ?? (severalUpdateKeys ? [{ type: 'removeUpdateKey', key }] : []),
    };
  }
  for (const mark of intruderSpares(known, keyring)) {
    // Not every format can take a commitment back.
    const words = printable(
      `Commits to the key ${shortenMiddle(mark, 6)}, which only an update key could add`,
    );
    yield { mark: multihashOf(mark), words, canKeep: true };
  }
  if (rules) {
    const words = 'Changes which update keys must sign';
    yield { mark: markOfChange(rules), words, canKeep: true, edits: restored };
  }
}

function leftoverOf(
  change: DisownedChange,
  version: Version,
  ownKeys: string[],
): Omit<Leftover, 'mark'> | undefined {
  const { part, before, after } = change;
  const undo = undoOf(change);
  if (part === 'address') {
    const words = printable(`Moves the DID to ${version.document.id}`);
    return { words, canKeep: false, edits: undo && [undo] };
  }
  const setting = Object.hasOwn(SETTING_WORDS, part) ? SETTING_WORDS[part] : undefined;
  if (setting !== undefined) {
    // Turning pre-rotation on gives nobody anything.
    if (undo?.type === 'setPreRotation' && !undo.on) return undefined;
    return { words: setting, canKeep: true, edits: undo && [undo] };
  }
  if (part.startsWith('signer ') && after === null) {
    // Only its hash may be known, so it cannot be put back.
    const mark = part.slice('signer '.length);
    if (ownKeys.some((key) => spellingsIn(version, key).includes(mark))) return undefined;
    if (!methodOf(version).capabilities.severalUpdateKeys) return undefined;
    return {
      words: printable(`Takes away someone else's update key, ${shortenMiddle(mark, 6)}`),
      canKeep: true,
    };
  }
  if (isPartOfKind(part, 'key')) return keyLeftoverOf(change, version, ownKeys);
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
  ownKeys: string[],
): Omit<Leftover, 'mark'> | undefined {
  const [had, has] = [before, after].map((content) =>
    distinctKeysOf(documentOfPart(version.document.id, content)).map(({ publicKey }) => publicKey),
  );
  const isUpdateKey = (key = ''): boolean => version.control.updateKeys.includes(key);
  if (methodOf(version).capabilities.authenticationUpdates && has?.some(isUpdateKey))
    return undefined;
  const comesBack = had?.every(
    (key) => key === undefined || has?.includes(key) || !ownKeys.includes(key),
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
