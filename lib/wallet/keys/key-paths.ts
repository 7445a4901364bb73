// Which path each key of a DID has. A stored format, described in docs/key-derivation.md.
import type { KeyRole, Seed } from '../../crypto/derivation';
import { publicKeyOf } from '../../crypto/key-pair';
import type { KeyType } from '../../crypto/key-types';
import { fragmentOf } from '../../did/did-url';
import { keysOf } from '../../did/document';
import type { DidMethod } from '../../did/method';
import type { Version } from '../../did/version';
import { methodOf } from '../../methods/registry';
import type { DerivedKey } from './keyring';

/** A key as a history shows it. Update keys go by their commitment, which is seen first. */
interface Sighting {
  role: KeyRole;
  type: KeyType;
  mark: string;
}

/** Hands out the keys that one entry introduces. */
export class NewKeys {
  private readonly slots = new Map<string, number>();

  constructor(
    private readonly context: string,
    private readonly entry: number,
  ) {}

  next(seed: Seed, role: KeyRole, type: KeyType): DerivedKey {
    const slot = this.slots.get(`${role} ${type}`) ?? 0;
    this.slots.set(`${role} ${type}`, slot + 1);
    const path = { context: this.context, role, type, entry: this.entry, slot };
    return { publicKey: publicKeyOf(seed.derive(path)), phrase: seed.fingerprint, path };
  }
}

/** The first entry's keys exist before the SCID does, so a random key id sets them apart. */
export function contextOf({ number, scid, document }: Version): string {
  return number === 1 ? fragmentOf(keysOf(document)[0]?.id ?? '') : scid;
}

/**
 * The keys of the last version that these phrases derive. Each is looked for only at the entry
 * that introduced it, so there is no scanning. `known` holds what was found for the first of
 * `versions`, when they do not start at the beginning.
 */
export function findDerivedKeys(
  versions: Version[],
  seeds: Seed[],
  known: DerivedKey[] = [],
): DerivedKey[] {
  return findKeysUsedBy(versions.slice(-1), versions, seeds, known);
}

/** The keys that `versions` introduced and one of `users` still has. */
export function findKeysUsedBy(
  users: Version[],
  versions: Version[],
  seeds: Seed[],
  known: DerivedKey[] = [],
): DerivedKey[] {
  if (!versions[0]) return [];
  const method = methodOf(versions[0]);
  const markOf = ({ publicKey, path }: DerivedKey): string =>
    path.role === 'document' ? publicKey : method.commitmentTo(publicKey);
  const wanted = new Set(
    users.flatMap((user) => sightingsIn(method, user).map(({ mark }) => mark)),
  );
  const found = new Map(known.map((key) => [markOf(key), key]));
  const seen = new Set<string>();

  for (const version of versions) {
    const introduced = sightingsIn(method, version).filter(({ mark }) => !seen.has(mark));
    for (const { mark } of introduced) seen.add(mark);
    if (!introduced.some(({ mark }) => wanted.has(mark) && !found.has(mark))) continue;

    for (const seed of seeds) {
      const candidates = new NewKeys(contextOf(version), version.number);
      for (const { role, type } of introduced) {
        const key = candidates.next(seed, role, type);
        found.set(markOf(key), key);
      }
    }
  }
  return [...found].filter(([mark]) => wanted.has(mark)).map(([, key]) => key);
}

function sightingsIn(method: DidMethod, { control, document }: Version): Sighting[] {
  const commitments = [
    ...control.updateKeys.map((key) => method.commitmentTo(key)),
    ...control.commitments,
  ];
  return [
    ...commitments.map((mark): Sighting => ({ role: 'update', type: method.updateKeyType, mark })),
    ...keysOf(document).flatMap(({ publicKey, type }): Sighting[] =>
      publicKey && type ? [{ role: 'document', type, mark: publicKey }] : [],
    ),
  ];
}
