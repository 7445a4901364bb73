import type { KnownVersion } from './known-version';
import type { Trust } from './news';

/** What a DID's record holds about its people. */
interface Acquaintance {
  head: KnownVersion;
  draft: { settled: KnownVersion | null } | null;
  names: Record<string, string>;
  ownPeople: string[];
  joinRequest: { marks: string[] } | null;
}

/** Naming someone is how the user says that they know them. */
export function trustOf(identity: Acquaintance): Trust {
  const { names, ownPeople, joinRequest, head } = identity;
  const { people } = (identity.draft?.settled ?? head).past;
  const marks = joinRequest?.marks ?? [];
  const isRemoved = (id: string): boolean =>
    head.past.people.some((person) => person.id === id && person.hasLeft);
  return {
    colleagues: people
      .filter(({ id, isSuspect }) => Object.hasOwn(names, id) && !isSuspect)
      .map(({ id }) => id)
      .filter((id) => !ownPeople.includes(id) && !isRemoved(id)),
    awaited: hasPart(identity) || people.some(({ id }) => marks.includes(id)) ? [] : marks,
  };
}

/** The user is one of the DID's people now, and more than a witness. */
export function hasPart({ head, draft, ownPeople }: Acquaintance): boolean {
  return (draft?.settled ?? head).past.people.some(
    ({ id, signer, keys, hasLeft }) =>
      ownPeople.includes(id) && !hasLeft && (signer !== null || keys.length > 0),
  );
}
