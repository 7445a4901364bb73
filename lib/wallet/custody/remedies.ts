// The edits that take a key out of a DID, and that undo what a thief did to it.
import {
  borrowedIdsOf,
  keysOf,
  type DidDocument,
  type DocumentKey,
} from '../../did/document/document';
import { documentOfPart, isPartOfKind, withParts } from '../../did/document/parts';
import { capabilitiesOf, methodOf } from '../../methods/registry';
import type { UncertainKey } from '../../protocol/api/custody';
import type { Edit } from '../../protocol/edits';
import type { Identity } from '../identities/identity';
import type { KnownVersion } from '../identities/known-version';
import { heldKeys, nextSigners } from '../keys/held-keys';
import { spellingsIn } from '../keys/key-origin';
import type { KeyUse } from '../keys/key-uses';
import type { Keyring } from '../keys/keyring';
import type { KeyState } from '../keys/key-state';
import { needsRecovery } from '../status/assess';
import type { Concerns } from '../status/concerns';
import { lacksOwnSpare, ownKeyTest } from '../status/control';
import type { Leftover } from '../status/leftovers';

export function remediesFor(
  use: KeyUse,
  head: KeyState,
  keyring: Keyring,
): Pick<UncertainKey, 'replace' | 'remove'> {
  const { role, mark, id, isReadable } = use;
  if (id !== undefined)
    return {
      replace: isReadable ? [{ type: 'replaceKey', id }] : [],
      remove: [{ type: 'removeKey', id }],
    };
  if (isHeld(use, head, keyring))
    return { replace: [{ type: role === 'recovery' ? 'recover' : 'rotateKeys' }], remove: [] };
  if (head.keys.some(({ publicKey }) => spellingsIn(head.version, publicKey).includes(mark)))
    return { replace: [{ type: 'setPaperPhrase', phrase: null }], remove: [] };
  // Unless the owner is known to have another, this may be their only one, on paper.
  const isRemovable =
    role === 'update' &&
    methodOf(head.version).capabilities.severalUpdateKeys &&
    nextSigners(head.version).some(ownKeyTest(head, keyring));
  return { replace: [], remove: isRemovable ? [{ type: 'removeUpdateKey', key: mark }] : [] };
}

/** One change that is rid of every exposed key, and of every leftover that has not been kept. */
export function repairOf(identity: Identity, concerns: Concerns, keyring: Keyring): Edit[] {
  const { head } = identity;
  const { document } = head.version;
  const parts = concerns.leftovers.flatMap(({ part }) => part ?? []);
  const keyParts = parts.filter(({ name }) => isPartOfKind(name, 'key'));
  const restored = withParts(document, keyParts);
  const remaining = new Set([...keysOf(restored).map(({ id }) => id), ...borrowedIdsOf(restored)]);
  const exposed = concerns.exposed.filter(({ id }) => id === undefined || remaining.has(id));
  const settings = concerns.leftovers.flatMap(({ edits = [] }) => edits);

  // Setting the rules is a change of its own, and the rest follows after it.
  const rules = settings.find(({ type }) => type === 'setUpdateRules');
  if (rules) return [rules];
  // An entry that changes nothing else commits to new spare keys.
  if (lacksOwnSpare(head, keyring)) return [{ type: 'setParts', parts: [] }];
  // Keys come first, as they are named by ids that a move changes. A move writes aliases of its own.
  const edits: Edit[] = [
    ...setParts(keyParts),
    ...replacementsFor(exposed, head, keyring),
    ...(needsRecovery(identity) ? [{ type: 'recover' } as const] : []),
    ...settings,

    ...setParts(parts.filter((part) => !keyParts.includes(part))),
  ];
  return edits.length > 0 ? [...edits, ...missingKeys(head, restored, keyring)] : [];
}

function setParts(parts: NonNullable<Leftover['part']>[]): Edit[] {
  return parts.length > 0 ? [{ type: 'setParts', parts }] : [];
}

function replacementsFor(exposed: KeyUse[], head: KeyState, keyring: Keyring): Edit[] {
  if (exposed.length === 0) return [];
  const others = exposed
    // Rotating replaces every other key that the wallet holds.
    .filter((use) => use.role === 'recovery' || !isHeld(use, head, keyring))
    .map((use) => remediesFor(use, head, keyring))
    .flatMap(({ replace, remove }) => (replace.length > 0 ? replace : remove));
  return [{ type: 'rotateKeys' }, ...others];
}

/** A new key for each use for which a thief took out, or retired, the owner's last. */
function missingKeys(head: KnownVersion, restored: DidDocument, keyring: Keyring): Edit[] {
  const { version, past } = head;
  const { keyTypes, authenticationUpdates } = capabilitiesOf(version);
  const changed = past.disowned.filter(({ part }) => isPartOfKind(part, 'key'));
  const isOwn = ownKeyTest(head, keyring);
  const isRetired = ({ publicKey = '' }: DocumentKey): boolean => past.retired.includes(publicKey);
  const lost = [
    ...changed.flatMap(({ before }) => keysOf(documentOfPart(restored.id, before))),
    ...(changed.length > 0 ? keysOf(version.document).filter(isRetired) : []),
  ];
  const covered = new Set(
    keysOf(restored)
      .filter((key) => isOwn(key.publicKey ?? '') && !isRetired(key))
      .flatMap(({ relationships }) => relationships),
  );
  // Where the document lists the update keys, those are what signs in.
  if (authenticationUpdates) covered.add('authentication');
  const isBack = new Set(
    keysOf(restored)
      .filter((key) => !isRetired(key))
      .map(({ publicKey }) => publicKey),
  );
  return lost.flatMap(({ type, publicKey, relationships: had }): Edit[] => {
    const keyType = keyTypes.find((each) => each === type);
    const relationships = had.filter((use) => !covered.has(use));
    if (!keyType || relationships.length === 0 || isBack.has(publicKey)) return [];
    for (const use of relationships) covered.add(use);
    return [{ type: 'addKey', keyType, relationships, name: '' }];
  });
}

function isHeld({ mark }: KeyUse, head: KeyState, keyring: Keyring): boolean {
  return heldKeys(keyring, head).some(({ publicKey }) =>
    spellingsIn(head.version, publicKey).includes(mark),
  );
}
