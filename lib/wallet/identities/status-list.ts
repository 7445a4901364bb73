// The Bitstring Status Lists of a DID's credentials. Revocations are only ever added, from any source.
import * as v from 'valibot';
import { randomBytes, toBase58 } from '../../crypto/encoding';
import { wholeNumberSchema } from '../../data/schema';
import { fragmentOf } from '../../did/address/did-url';
import { publicKeysFor } from '../../did/document/document';
import { PROOF_FORMS, type ProofForm } from '../../protocol/api/issuing';
import { twinAt, type KnownVersion } from './known-version';

/** The least that the specification allows, so that a fetch does not tell whose status is read. */
export const LIST_SIZE = 131_072;

/** All that every credential in a list has in common. */
export const listPlaceSchema = v.object({
  /** Its file's, beside the log. */
  name: v.string(),
  /** The DID's name at the address that serves it. A credential names that address for good. */
  did: v.string(),
  /** That name, or its twin. */
  issuer: v.string(),
  form: v.picklist(PROOF_FORMS),
  /** The key that signed the credentials: its fragment, and itself. */
  key: v.string(),
  publicKey: v.string(),
});

export const statusListSchema = v.object({
  ...listPlaceSchema.entries,
  /** What the user has revoked, in this browser or in one whose backup it has. */
  revoked: v.array(wholeNumberSchema),
  /** What a host has ever shown as revoked, under the DID's own signature. */
  seen: v.array(wholeNumberSchema),
});

export type ListPlace = v.InferOutput<typeof listPlaceSchema>;
export type OwnList = v.InferOutput<typeof statusListSchema>;

export function newListName(form: ProofForm): string {
  return `status-${toBase58(randomBytes(9))}.${form === 'jwt' ? 'jwt' : 'json'}`;
}

export function isListName(name: string): boolean {
  return /^status-\w{1,16}\.(?:json|jwt)$/.test(name);
}

export function revocationsOf({ revoked, seen }: OwnList): number[] {
  return unionOf(revoked, seen);
}

export function joinLists(ours: OwnList[], theirs: OwnList[]): OwnList[] {
  const lists = new Map<string, OwnList>();
  for (const list of [...ours, ...theirs]) {
    const known = lists.get(list.name) ?? list;
    const [revoked, seen] = [unionOf(known.revoked, list.revoked), unionOf(known.seen, list.seen)];
    lists.set(list.name, { ...known, revoked, seen });
  }
  return [...lists.values()];
}

export function unionOf(left: number[], right: number[]): number[] {
  return [...new Set([...left, ...right])].sort((one, other) => one - other);
}

/** The lists that an address is to serve: those that the DID can still sign, under the name that they need. */
export function listsAt(known: KnownVersion, lists: OwnList[], did: string): OwnList[] {
  if (lists.length === 0 || known.version.deactivated) return [];
  const signing = publicKeysFor(known.version.document, 'assertionMethod');
  const hasOwnKey = known.keys.some(
    ({ publicKey, path }) => path.type === 'Ed25519' && signing.includes(publicKey),
  );
  return lists.filter(
    (list) =>
      list.did === did &&
      (list.issuer === did || twinAt(known, did)) &&
      (hasOwnKey || signing.includes(list.publicKey)),
  );
}

export function withSeen(
  lists: OwnList[],
  readings: { name: string; seen: number[] }[],
): OwnList[] {
  return lists.map((list) => {
    const reading = readings.find(({ name }) => name === list.name);
    return reading ? { ...list, seen: unionOf(list.seen, reading.seen) } : list;
  });
}

export function isKeyOf(
  list: ListPlace,
  { id, publicKey }: { id: string; publicKey?: string },
): boolean {
  return fragmentOf(id) === list.key && publicKey === list.publicKey;
}

/** `served` is what the address last served of it, if that was sound. */
export function isServedWhole(list: OwnList, served: number[] | undefined): boolean {
  const has = new Set(served);
  return served !== undefined && revocationsOf(list).every((index) => has.has(index));
}
