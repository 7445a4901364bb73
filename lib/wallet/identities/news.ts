// Which entries from elsewhere are a colleague's ordinary work, and so no alarm. It needs no key.
import * as v from 'valibot';
import type { JsonObject } from '../../data/json';
import { keysOf, publicKeysFor } from '../../did/document/document';
import { documentOfPart, isPartOfKind } from '../../did/document/parts';
import { RELATIONSHIPS, type Relationship } from '../../did/document/relationships';
import type { Version } from '../../did/log/version';
import { retiredAfter } from '../keys/retired-keys';
import type { ShownLog } from './address';
import { disownedChangesAfter } from './disowned-changes';
import { bringsKeyBack, turnsOf, type Person, type Turn } from './people';

export const trustSchema = v.object({
  /** The ids of the people whom the user has named, and has no cause to suspect. */
  colleagues: v.array(v.string()),
  /** How the log will show the keys with which the user has asked to join, until it does. */
  awaited: v.array(v.string()),
});

export type Trust = v.InferOutput<typeof trustSchema>;

export const NO_TRUST: Trust = { colleagues: [], awaited: [] };

/** The parts of a DID, as `disownedChangesAfter` names them, that give nobody control. */
const ORDINARY_PARTS = /^(?:service |alias (?!did:web:)|member (?!controller$)|watchers$|ttl$)/;

/** Of the versions after the first `shared`. */
export function areNews(
  versions: Version[],
  { shared, witnessed }: Pick<ShownLog, 'shared' | 'witnessed'>,
  { colleagues, awaited }: Trust,
): boolean {
  if (colleagues.length + awaited.length === 0 || shared === 0 || witnessed < versions.length)
    return false;
  const turns = turnsOf(versions);
  return versions.every((after, index) => {
    const [before, was, turn] = [versions[index - 1], turns[index - 1], turns[index]];
    if (index < shared || !before || !was || !turn) return true;
    // Until someone has joined, they have nothing to lose.
    if (awaited.length > 0 && !was.people.some(({ id }) => awaited.includes(id))) return true;
    const [author, ...others] = turn.authors;
    return (
      others.length === 0 &&
      colleagues.includes(author ?? '') &&
      !bringsKeyBack(versions.slice(0, index), after) &&
      isOrdinary({ ...was, version: before }, { ...turn, version: after })
    );
  });
}

type Moment = Turn & { version: Version };

/** Its author has replaced or removed keys of their own, or has changed what is no key. */
function isOrdinary(before: Moment, after: Moment): boolean {
  const isAuthor = ({ id }: Person): boolean => after.authors.includes(id);
  const [was, is] = [before.people.find(isAuthor), after.people.find(isAuthor)];
  const othersIn = ({ people }: Moment): string =>
    JSON.stringify(
      people
        .filter((each) => !isAuthor(each))
        .map(({ signer, keys, witness }) => [signer, keys, witness]),
    );
  if (!was || !is?.signer || after.version.deactivated || othersIn(before) !== othersIn(after))
    return false;

  const { document } = after.version;
  const isAuthors = (part: JsonObject | null, { keys }: Person): boolean => {
    const held = keysOf(documentOfPart(document.id, part));
    return (
      part === null ||
      (held.length > 0 && held.every(({ publicKey = '' }) => keys.includes(publicKey)))
    );
  };
  const retired = retiredAfter([], before.version, after.version, []);
  const gains = (use: Relationship): boolean => {
    const usersIn = ({ version }: Moment): string[] => publicKeysFor(version.document, use);
    const staying = usersIn(after).filter(
      (key) => use !== 'assertionMethod' || !retired.includes(key) || !is.keys.includes(key),
    );
    return staying.length > usersIn(before).length;
  };
  return (
    !RELATIONSHIPS.some(gains) &&
    disownedChangesAfter([], before.version, after.version, true).every(({ part, ...change }) =>
      isPartOfKind(part, 'key')
        ? isAuthors(change.before, was) && isAuthors(change.after, is)
        : ORDINARY_PARTS.test(part) ||
          [was.signer, is.signer].some((mark) => part === `signer ${mark ?? ''}`),
    )
  );
}
