// The keys with which someone joins a DID. A stored format, described in docs/key-derivation.md.
import type { KeyRole, Seed } from '../../crypto/derivation';
import type { Version } from '../../did/log/version';
import { methodOf } from '../../methods/registry';
import { NewKeys } from './key-paths';
import type { DerivedKey } from './keyring';

/** How often one phrase can join one DID. A restore tries them all. */
export const MAX_JOINS = 8;

/** In the order of a request. */
export const JOIN_KEYS = ['update', 'signIn', 'documents', 'witness'] as const;
export type JoinKeys<Key> = Record<(typeof JOIN_KEYS)[number], Key>;

const derived = new WeakMap<Seed, Map<string, JoinKeys<DerivedKey>[]>>();

/** A set of keys for each time. Their entry is not known when they are asked for, so it is 0. */
export function joinKeysOf(seed: Seed, scid: string): JoinKeys<DerivedKey>[] {
  const byDid = derived.get(seed) ?? new Map<string, JoinKeys<DerivedKey>[]>();
  const paths = new NewKeys(`${scid}/join`, 0);
  const next = (role: KeyRole): DerivedKey => paths.next(seed, role, 'Ed25519');
  const sets =
    byDid.get(scid) ??
    Array.from({ length: MAX_JOINS }, () => ({
      update: next('update'),
      signIn: next('document'),
      documents: next('document'),
      witness: next('witness'),
    }));
  derived.set(seed, byDid.set(scid, sets));
  return sets;
}

/** Every key with which these phrases could have joined the DID. */
export function allJoinKeysOf(seeds: Seed[], version: Version): DerivedKey[] {
  if (!methodOf(version).capabilities.people) return [];
  return seeds.flatMap((seed) =>
    joinKeysOf(seed, version.scid).flatMap((keys) => Object.values(keys)),
  );
}
