import { printable } from '../../data/printable';
import type { Version } from '../../did/log/version';
import type { IdentityDetail, TimelineEntry } from '../../protocol/api/identities';
import { originOfKey } from '../keys/key-origin';
import type { Keyring } from '../keys/keyring';
import { settledOf, type Identity } from './identity';
import type { KnownVersion } from './known-version';
import { marksOfPerson, turnsOf, updateKeysOf, type Person } from './people';
import { trustOf } from './trust';

/** The ids of the people who are this wallet's user: those whose keys it holds in these versions, or has held. */
export function ownPeopleOf(
  { ownPeople, head }: Identity,
  keyring: Keyring,
  ...later: KnownVersion[]
): string[] {
  const held = [head, ...later].flatMap((known) => {
    const isOwn = (mark: string): boolean =>
      originOfKey(mark, known, keyring).isExposed !== undefined;
    const { people } = known.past;
    // Telling whose an unknown key is takes dozens of derivations, and one person alone needs none.
    if (people.length === 1) return known.keys.length > 0 ? people : [];
    const marksOf = (person: Person): string[] => marksOfPerson(person, known.version);
    const partly = people.filter((person) => marksOf(person).some(isOwn));
    // Anyone can list a public key of the user's beside their own.
    const surely = partly.filter(
      (person) =>
        ownPeople.includes(person.id) ||
        updateKeysOf(person.signer, known.version).some(isOwn) ||
        marksOf(person).every(isOwn),
    );
    return surely.length > 0 ? surely : partly.slice(0, 1);
  });
  return [...new Set([...ownPeople, ...held.map(({ id }) => id)])];
}

export function membershipOf(identity: Identity): IdentityDetail['membership'] {
  if (trustOf(identity).awaited.length > 0) return 'asked';
  const { people } = (settledOf(identity) ?? identity.head).past;
  const own = people.filter(({ id }) => identity.ownPeople.includes(id));
  return own.length > 0 && own.every(({ hasLeft }) => hasLeft) ? 'removed' : null;
}

/** Someone else signs for it too, or has. A mere witness does not count. */
export function isSharedDid({ past: { people } }: KnownVersion): boolean {
  return people.filter(({ id }) => !id.startsWith('did:')).length > 1;
}

/** As it stands within a sentence. */
export function nameOfPerson(
  { names, ownPeople }: Pick<Identity, 'names' | 'ownPeople'>,
  id: string | undefined,
): string {
  if (id !== undefined && ownPeople.includes(id)) return 'you';
  return printable(
    new Map(Object.entries(names)).get(id ?? '') ?? 'someone whom you have not named',
  );
}

/** Adds to each entry who signed it. `versions` are the whole log's. */
export function withAuthors(
  entries: TimelineEntry[],
  versions: Version[],
  identity: Identity,
): TimelineEntry[] {
  const turns = turnsOf(versions);
  return entries.map((entry) => {
    const [author] = turns[entry.number - 1]?.authors ?? [];
    const isColleagues = author === undefined || !identity.ownPeople.includes(author);
    const signedBy = isColleagues ? `the key of ${nameOfPerson(identity, author)}` : 'your key';
    return { ...entry, signedBy, isColleagues };
  });
}
