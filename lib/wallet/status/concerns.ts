// What is not known to be safe in one version of a DID, after an exposure or a theft.
import { borrowedIdsOf, keysOf } from '../../did/document/document';
import { documentOfPart, isPartOfKind } from '../../did/document/parts';
import type { UncertainKey } from '../../protocol/api/custody';
import type { Identity } from '../identities/identity';
import type { KnownVersion } from '../identities/known-version';
import { marksOfPerson } from '../identities/people';
import { trustOf } from '../identities/trust';
import { originOfKey, type KeyOrigin } from '../keys/key-origin';
import type { KeyState } from '../keys/key-state';
import { keyUsesOf, type KeyUse } from '../keys/key-uses';
import type { Keyring } from '../keys/keyring';
import { intruderSigners, intruderSpares } from './control';
import { leftoversOf, type Leftover } from './leftovers';

export interface Concerns {
  exposed: KeyUse[];
  uncertain: (KeyUse & Pick<UncertainKey, 'origin'>)[];
  exposedWitnesses: string[];
  leftovers: Leftover[];
}

const TIED_TO_PAPER: Leftover = {
  mark: 'paper',
  words:
    'The paper phrase is exposed, and a DID of this format cannot change phrase. Create a successor under Manage',
  canKeep: false,
};

export function concernsOf(known: KnownVersion, identity: Identity, keyring: Keyring): Concerns {
  const { version, past } = known;
  const { declaredKeys, theft } = identity;
  const concerns: Concerns = { exposed: [], uncertain: [], exposedWitnesses: [], leftovers: [] };
  if (version.deactivated || (keyring.exposure === '' && !theft)) return concerns;
  const isExposed = (origin: KeyOrigin): boolean =>
    origin.isExposed === true ||
    (origin.kind === 'phrase' && theft?.phrases.includes(origin.fingerprint) === true);
  concerns.leftovers = leftoversOf(known, identity, keyring);
  const intruding = new Set([
    ...intruderSigners(known, keyring),
    ...intruderSpares(known, keyring),
    ...past.disowned
      .filter(({ part }) => isPartOfKind(part, 'key'))
      .map(({ after }) => documentOfPart(version.document.id, after))
      .flatMap((document) => [...keysOf(document).map(({ id }) => id), ...borrowedIdsOf(document)]),
  ]);

  // A colleague's keys were never in this wallet, and change with each of their entries.
  const { colleagues } = trustOf(identity);
  const ofColleagues = past.people
    .filter(({ id }) => colleagues.includes(id))
    .flatMap((person) => marksOfPerson(person, version));
  let isTiedToPaper = false;
  for (const use of keyUsesOf(version)) {
    const origin = originOfKey(use.mark, known, keyring, declaredKeys);
    const isKept =
      ofColleagues.includes(use.mark) ||
      declaredKeys.some(({ mark, exposure }) => mark === use.mark && exposure === keyring.exposure);
    const uncertainOrigin = uncertainOriginOf(origin, known, keyring);
    const isOnPaper = origin.kind === 'phrase' && origin.fingerprint === identity.paperPhrase;
    if (isExposed(origin) && isOnPaper && version.control.successors.length > 0)
      isTiedToPaper = true;
    else if (isExposed(origin)) concerns.exposed.push(use);
    // An intruder's key is a leftover, and never one to decide on.
    else if (uncertainOrigin && !isKept && !intruding.has(use.id ?? use.mark))
      concerns.uncertain.push({ ...use, origin: uncertainOrigin });
  }
  if (isTiedToPaper) concerns.leftovers.unshift(TIED_TO_PAPER);
  concerns.exposedWitnesses = (version.control.witnessPolicy?.witnesses ?? []).filter((did) =>
    isExposed(originOfKey(did, known, keyring)),
  );
  return concerns;
}

/** Whether something is known to be wrong, and not only in doubt. */
export function isUnsafe({ exposed, exposedWitnesses, leftovers }: Concerns): boolean {
  return exposed.length + exposedWitnesses.length + leftovers.length > 0;
}

function uncertainOriginOf(
  origin: KeyOrigin,
  { keys }: KeyState,
  keyring: Keyring,
): UncertainKey['origin'] | undefined {
  if (origin.kind !== 'phrase') return origin.kind;
  // A paper phrase gives no document keys. One that does was some wallet's, and was only typed here.
  const wasInWallet = keys.some(
    ({ phrase, path }) => phrase === origin.fingerprint && path.role === 'document',
  );
  return wasInWallet && !keyring.isStored(origin.fingerprint) ? 'typed' : undefined;
}
