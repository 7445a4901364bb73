// Who has a part in a DID. The log names nobody, so this follows each update key from entry to entry,
// and gives a new key of the document to whoever signed it in.
import * as v from 'valibot';
import { fragmentOf } from '../../did/address/did-url';
import { distinctKeysOf } from '../../did/document/distinct-keys';
import { publicKeysFor, type DidDocument, type DocumentKey } from '../../did/document/document';
import type { Relationship } from '../../did/document/relationships';
import { isRetired, type Version } from '../../did/log/version';
import { methodOf } from '../../methods/registry';
import { RIGHTS, type Right } from '../../protocol/rights';
import { asNextSigner, nextSigners } from '../keys/held-keys';
import { commitmentOf } from './disowned-changes';

/** Starts the id of a key that someone joins with, so that the log alone tells whose it is. */
export const JOINER_PREFIX = 'member-';
const MAX_LEFT = 64;

export const personSchema = v.object({
  /** The first that the log showed of them: a commitment, a key or a witness. */
  id: v.string(),
  /** The commitment to their update key, whether the DID lists that or the key. */
  signer: v.nullable(v.string()),
  /** Their public keys in the document. */
  keys: v.array(v.string()),
  witness: v.nullable(v.string()),
  /** They came with keys from a request to join. */
  hasJoined: v.boolean(),
  hasSigned: v.boolean(),
  hasLeft: v.boolean(),
  /** A disowned entry was signed by them, or brought them in. */
  isSuspect: v.boolean(),
});

export type Person = v.InferOutput<typeof personSchema>;

export interface Turn {
  people: Person[];
  /** The ids of those who made the entry. Someone who only co-signed it is not one. */
  authors: string[];
}

export function turnOf(
  people: Person[],
  before: Version | undefined,
  after: Version,
  isDisowned = false,
): Turn {
  if (!methodOf(after).capabilities.people) return { people: [], authors: [] };
  const earlier = people.length > 0 ? people : foundersOf(before ?? after);
  if (!before) return { people: earlier, authors: earlier.slice(0, 1).map(({ id }) => id) };
  const [had, has] = [holdingsOf(before), holdingsOf(after)];
  const signers = (after.signers ?? [])
    .map((key) => commitmentOf(before, asNextSigner(before, key)))
    .flatMap((mark) => earlier.find(({ signer }) => signer === mark) ?? []);
  const renewed = signers.filter(({ signer }) => !has.signers.includes(signer ?? ''));
  const authors = renewed.length > 0 ? renewed : signers.slice(0, 1);
  const ids = authors.map(({ id }) => id);
  if (after.deactivated || isRetired(after)) return { people: earlier, authors: ids };

  // A wallet writes the successors of its own update keys first.
  const newSigners = has.signers.filter((mark) => !had.signers.includes(mark));
  const newKeys = has.keys.filter((key) => !had.keys.includes(key));
  const joinKeys = newKeys.filter((key) => has.joinKeys.includes(key));
  const newWitnesses = has.witnesses.filter((did) => !had.witnesses.includes(did));
  const newcomers = newSigners.slice(renewed.length).map((signer) => newPerson({ signer }));
  const hasJoiner = newcomers.length > 0 || joinKeys.length > 0;
  if (hasJoiner)
    newcomers.push(
      newPerson({ signer: newcomers.pop()?.signer, keys: joinKeys, witness: newWitnesses.pop() }),
    );
  const ownWitness = hasJoiner && authors[0]?.witness === null ? newWitnesses.pop() : undefined;
  newcomers.push(...newWitnesses.map((witness) => newPerson({ witness })));

  const stayers = earlier.map((person): Person => {
    const isAuthor = person === authors[0];
    const kept = {
      signer:
        has.signers.find((mark) => mark === person.signer) ??
        newSigners[renewed.indexOf(person)] ??
        null,
      keys: [
        ...person.keys.filter((key) => has.keys.includes(key)),
        ...(isAuthor ? newKeys.filter((key) => !joinKeys.includes(key)) : []),
      ],
      witness:
        has.witnesses.find((did) => did === person.witness) ??
        (isAuthor ? ownWitness : null) ??
        null,
    };
    const hasLost = !hasSay(kept, has) && (hasSay(person, had) || kept.keys.length === 0);
    return {
      ...person,
      ...kept,
      hasSigned: person.hasSigned || signers.includes(person),
      hasLeft: hasLost || (person.hasLeft && !hasSay(kept, has)),
      isSuspect: person.isSuspect || (isDisowned && authors.includes(person)),
    };
  });
  const isGone = ({ hasLeft, keys }: Person): boolean => hasLeft && keys.length === 0;
  const forgotten = stayers.filter(isGone).slice(0, -MAX_LEFT);
  const remembered = stayers.filter(
    (person) =>
      !forgotten.includes(person) &&
      !(isGone(person) && newcomers.some(({ id }) => id === person.id)),
  );
  // A key that comes back may be the id of someone who is still here.
  const arrivals = newcomers.map((person) => ({
    ...person,
    id: remembered.some(({ id }) => id === person.id) ? `${person.id} ${after.number}` : person.id,
    isSuspect: isDisowned,
  }));
  return { people: [...remembered, ...arrivals], authors: ids };
}

/** For each version of a whole log. */
export function turnsOf(versions: Version[]): Turn[] {
  const turns: Turn[] = [];
  for (const [index, version] of versions.entries())
    turns.push(turnOf(turns.at(-1)?.people ?? [], versions[index - 1], version));
  return turns;
}

/** The keys of the document that are not the authors' to retire. */
export function colleaguesKeysIn({ people, authors }: Turn): string[] {
  // A wallet that holds several update keys replaces them with one, and their other keys are then its own.
  return people
    .filter(({ id }) => !authors.includes(id))
    .filter(({ signer, hasLeft, hasJoined }) => signer !== null || hasLeft || hasJoined)
    .flatMap(({ keys }) => keys);
}

/** Whether `after` has a key, or a commitment, that the log had and dropped. */
export function bringsKeyBack(earlier: Version[], after: Version): boolean {
  const marksIn = (version: Version | undefined): string[] =>
    version ? [...holdingsOf(version).signers, ...holdingsOf(version).keys] : [];
  const had = marksIn(earlier.at(-1));
  const added = marksIn(after).filter((mark) => !had.includes(mark));
  return earlier.some((version) => marksIn(version).some((mark) => added.includes(mark)));
}

/** Each as the version spells it. */
export function marksOfPerson({ signer, keys, witness }: Person, version: Version): string[] {
  return [...updateKeysOf(signer, version), ...keys, ...(witness === null ? [] : [witness])];
}

/** The one of `nextSigners` that a person's `signer` stands for, if there is one. */
export function updateKeysOf(signer: string | null, version: Version): string[] {
  return nextSigners(version).filter((key) => commitmentOf(version, key) === signer);
}

export function rightsOf({ signer, keys, witness }: Person, { document }: Version): Right[] {
  const hasKey = (use: Relationship): boolean =>
    publicKeysFor(document, use).some((key) => keys.includes(key));
  const has = {
    change: signer !== null,
    documents: hasKey('assertionMethod'),
    signIn: hasKey('authentication'),
    witness: witness !== null,
  };
  return RIGHTS.filter((right) => has[right]);
}

interface Holdings {
  signers: string[];
  witnesses: string[];
  keys: string[];
  joinKeys: string[];
  signInKeys: string[];
}

/** Each version is looked at twice, as the later of two and then as the earlier. */
const holdings = new WeakMap<Version, Holdings>();

function holdingsOf(version: Version): Holdings {
  const found = holdings.get(version) ?? {
    signers: nextSigners(version).map((key) => commitmentOf(version, key)),
    witnesses: version.control.witnessPolicy?.witnesses ?? [],
    ...keysIn(version.document),
  };
  holdings.set(version, found);
  return found;
}

function keysIn(document: DidDocument): Pick<Holdings, 'keys' | 'joinKeys' | 'signInKeys'> {
  const listed = distinctKeysOf(document);
  const those = (holds: (key: DocumentKey) => boolean): string[] => [
    ...new Set(listed.filter(holds).flatMap(({ publicKey }) => publicKey ?? [])),
  ];
  return {
    keys: those(() => true),
    joinKeys: those(({ id }) => fragmentOf(id).startsWith(JOINER_PREFIX)),
    signInKeys: those(({ relationships }) => relationships.includes('authentication')),
  };
}

/** More than keys that may stay only for what they have signed. */
function hasSay(
  { signer, keys, witness }: Pick<Person, 'signer' | 'keys' | 'witness'>,
  { signInKeys }: Holdings,
): boolean {
  return signer !== null || witness !== null || keys.some((key) => signInKeys.includes(key));
}

/** Whoever has the first update key has the document's keys. */
function foundersOf(version: Version): Person[] {
  const {
    signers: [first, ...others],
    keys,
    witnesses,
  } = holdingsOf(version);
  return [
    { ...newPerson({ signer: first, keys }), hasJoined: false, hasSigned: true },
    ...others.map((signer) => newPerson({ signer })),
    ...witnesses.map((witness) => newPerson({ witness })),
  ];
}

function newPerson({ signer = null, keys = [], witness = null }: Partial<Person>): Person {
  return {
    id: signer ?? keys[0] ?? witness ?? '',
    signer,
    keys,
    witness,
    hasJoined: keys.length > 0,
    hasSigned: false,
    hasLeft: false,
    isSuspect: false,
  };
}
