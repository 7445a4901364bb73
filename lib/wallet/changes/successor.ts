// A DID in any format can be succeeded by a new one, which keeps its document and names it.
import { encodeSecretKey } from '../../crypto/multikey';
import { LogbookError } from '../../data/error';
import { asList, without, type JsonValue } from '../../data/json';
import { distinctKeysOf } from '../../did/document/distinct-keys';
import { KEY_LISTS, type DidDocument } from '../../did/document/document';
import { addAlias, removeKey, renameDocument } from '../../did/document/edits';
import { DOCUMENT_PART_KINDS, isPartOfKind, withParts } from '../../did/document/parts';
import { leakedKeysOf, withoutPrivateParts } from '../../did/document/private-parts';
import { profileOf } from '../../methods/registry';
import { requireSettled, type Identity } from '../identities/identity';
import { heldKeys } from '../keys/held-keys';
import { originOfKey } from '../keys/key-origin';
import type { ImportedKey, Keyring } from '../keys/keyring';
import { assess } from '../status/assess';

/** The fresh keys come first, since the first key's id sets the new DID's keys apart. */
export function successorDocument(predecessor: Identity, fresh: DidDocument): DidDocument {
  const { version } = requireSettled(predecessor);
  const document = inheritedDocument(predecessor);
  const leakedIds = new Set(leakedKeysOf(document).map(({ id }) => id));
  const old = withoutPrivateParts([...leakedIds].reduce(removeKey, document));
  // The successor is not bound by the old DID's profile, and must not claim it.
  const marks = Object.keys(profileOf(version)?.mark ?? {});
  const kept = without(renameDocument(old, fresh.id), ...marks);
  const joined = ['@context', ...KEY_LISTS].flatMap((list): [string, JsonValue][] => {
    const items = [...new Set([...asList(fresh[list]), ...asList(kept[list])])];
    return items.length > 0 ? [[list, items]] : [];
  });
  const successor = { ...kept, ...Object.fromEntries(joined), id: fresh.id };
  // Naming a stolen DID as an alias would vouch for its thief.
  return isStolen(predecessor) ? successor : addAlias(successor, old.id);
}

/** The phrase finds these through the old log alone, so the successor holds them as imported keys. */
export function inheritedKeys(
  keyring: Keyring,
  predecessor: Identity,
  identityId: string,
): ImportedKey[] {
  const keyState = requireSettled(predecessor);
  const listed = new Set(
    distinctKeysOf(inheritedDocument(predecessor)).map(({ publicKey }) => publicKey),
  );
  return heldKeys(keyring, keyState)
    .filter(({ role, publicKey }) => role === 'document' && listed.has(publicKey))
    .map((key) => ({
      identityId,
      publicKey: key.publicKey,
      secretKey: encodeSecretKey(key.secret()),
      role: key.role,
      isExposed: originOfKey(key.publicKey, keyState, keyring).isExposed ?? false,
    }));
}

export function requireSafePhrase(predecessor: Identity, keyring: Keyring, now: number): void {
  if (!assess(predecessor, keyring, now).needsNewPhrase) return;
  throw new LogbookError(
    'invalid_phrase',
    'The thief may have your recovery phrase, and so the keys of any DID that is made from it. Make a new phrase first.',
  );
}

function isStolen(identity: Identity): boolean {
  return identity.theft?.entries.includes(requireSettled(identity).version.versionId) ?? false;
}

/** Nothing that a disowned entry did is passed on, and no key of a DID that ends in one. */
function inheritedDocument(predecessor: Identity): DidDocument {
  const { version, past } = requireSettled(predecessor);
  const undone = past.disowned
    .filter(({ part }) => DOCUMENT_PART_KINDS.some((kind) => isPartOfKind(part, kind)))
    .map(({ part, before }) => ({
      name: part,
      content: isPartOfKind(part, 'key') ? null : before,
    }));
  const document = withParts(version.document, undone);
  return isStolen(predecessor) ? { ...without(document, ...KEY_LISTS), id: document.id } : document;
}
