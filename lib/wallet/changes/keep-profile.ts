// Holds a change to its DID's profile, but lets no fault of another tool stand in the way of a new key.
import { LogbookError } from '../../data/error';
import { MIB } from '../../data/limits';
import { utf8Length } from '../../data/text-file';
import type { Profile } from '../../did/method/profile';
import type { DidState } from '../../did/log/version';
import { profileOf } from '../../methods/registry';
import type { Edit } from '../../protocol/edits';
import type { Identity } from '../identities/identity';
import { readEntries } from '../identities/stored-log';
import type { Wallet } from '../wallet';

/** The edits that take a key out of use. */
const URGENT_EDITS: Edit['type'][] = [
  'rotateKeys',
  'replaceKey',
  'removeKey',
  'removeUpdateKey',
  'setPaperPhrase',
  'deactivate',
  'retire',
];

/** Other changes must leave room for this many more entries of their size. */
const RESERVED_ENTRIES = 3;
const NEARLY_FULL = 0.8;

function isUrgent({ type }: Edit): boolean {
  return URGENT_EDITS.includes(type);
}

/** A successor copies its key's form, which may be one that another tool should not have written. */
export function onlyReplacesKeys(edits: Edit[]): boolean {
  return edits.every(isUrgent);
}

/** A rule that another tool has broken already is let through. */
export function requireWithinProfile(
  profile: Profile,
  state: DidState,
  previous?: DidState,
  edits: Edit[] = [],
): void {
  const inherited = new Set(
    previous && profile.breachesOf(previous, undefined).map(({ rule }) => rule),
  );
  // The successor of a faulty key can break other rules than that did. A removal makes no successor.
  const onlyRemoves = edits.every(({ type }) => type === 'removeKey');
  if (inherited.size > 0 && onlyReplacesKeys(edits) && !onlyRemoves) return;
  const breach = profile.breachesOf(state, previous).find(({ rule }) => !inherited.has(rule));
  if (breach) throw new LogbookError('unsupported_feature', breach.message);
}

/** Refuses an entry that the profile's log has no room for. Gives what its reviewer should know. */
export async function requireRoomInLog(
  wallet: Wallet,
  identity: Identity,
  edits: Edit[],
  text: string,
): Promise<string[]> {
  const profile = profileOf(identity.head.version);
  if (!profile) return [];
  const { name, maxLogBytes } = profile;
  const lineBytes = (line: string): number => utf8Length(line) + 1;
  const log = await readEntries(wallet, identity);
  const bytes = log.reduce((sum, entry) => sum + lineBytes(entry.text), lineBytes(text));
  const limit = `${name} takes a log of at most ${maxLogBytes / MIB} MiB`;

  if (!edits.some(isUrgent) && bytes + RESERVED_ENTRIES * lineBytes(text) > maxLogBytes) {
    throw new LogbookError(
      'too_large',
      `${limit}, and this change would leave no room to replace a key. Make it smaller, or create a new DID.`,
    );
  }
  if (bytes > maxLogBytes) {
    return [
      `${limit}, and this entry goes over that. Its registry and resolver will refuse the whole log, so you will need a new DID there.`,
    ];
  }
  const percent = Math.floor((100 * bytes) / maxLogBytes);
  return bytes > NEARLY_FULL * maxLogBytes
    ? [`${limit}, and this one will be ${percent}% full. Plan for a new DID.`]
    : [];
}
