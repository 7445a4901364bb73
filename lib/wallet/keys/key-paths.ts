// Which path each key of a DID has. A stored format, described in docs/key-derivation.md.
import type { KeyRole, Seed } from '../../crypto/derivation';
import { publicKeyOf } from '../../crypto/key-pair';
import type { KeyType } from '../../crypto/key-types';
import { unlessRefused } from '../../data/error';
import { fragmentOf } from '../../did/did-url';
import { keysOf } from '../../did/document';
import type { Version } from '../../did/version';
import { methodOf } from '../../methods/registry';
import type { DerivedKey } from './keyring';

/** A key as a history shows it. Each goes by its commitment, since that may be all there is to see. */
export interface Sighting {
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

export function sightingsIn(version: Version): Sighting[] {
  const method = methodOf(version);
  const { updateKeys, commitments, successors, recoveryCommitment } = version.control;
  const commit = (publicKey: string): string[] =>
    [unlessRefused(() => method.commitmentTo(publicKey)) ?? []].flat();
  const as = (role: KeyRole, marks: string[], type = method.updateKeyType): Sighting[] =>
    marks.map((mark) => ({ role, type, mark }));
  return [
    ...as('update', [...updateKeys.flatMap(commit), ...commitments]),
    ...(method.writer?.committedRoles ?? []).flatMap((role) => as(role, successors)),
    ...as('recovery', recoveryCommitment === null ? [] : [recoveryCommitment]),
    ...keysOf(version.document).flatMap(({ publicKey, type }) =>
      publicKey && type ? as('document', commit(publicKey), type) : [],
    ),
  ];
}
