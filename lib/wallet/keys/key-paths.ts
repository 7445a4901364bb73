// Which path each key of a DID has. A stored format, described in docs/key-derivation.md.
import type { KeyPath, KeyRole, Seed } from '../../crypto/derivation';
import { publicKeyOf } from '../../crypto/key-pair';
import type { KeyType } from '../../crypto/key-types';
import { unlessRefused } from '../../data/error';
import { fragmentOf } from '../../did/address/did-url';
import { distinctKeysOf } from '../../did/document/distinct-keys';
import { keysOf } from '../../did/document/document';
import { RELATIONSHIPS, type Relationship } from '../../did/document/relationships';
import type { Version } from '../../did/log/version';
import { methodOf } from '../../methods/registry';
import type { DerivedKey } from './keyring';

/** A key as a history shows it. Each goes by its commitment, since that may be all there is to see. */
export interface KeyAppearance {
  role: KeyRole;
  type: KeyType;
  mark: string;
  /** For a key of the document. */
  listing?: KeyListing;
}

/** How a document lists a key: the part of its id after `#`, and its uses. */
export interface KeyListing {
  fragment: string;
  relationships: Relationship[];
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
    return keyAt(seed, { context: this.context, role, type, entry: this.entry, slot });
  }

  /**
   * A document key of a later entry, bound to its id and its uses. Should the entry be lost, the one
   * in its place cannot make the same key again for something else.
   */
  listedAs(seed: Seed, type: KeyType, { fragment, relationships }: KeyListing): DerivedKey {
    const slot = RELATIONSHIPS.reduce(
      (bits, use, index) => (relationships.includes(use) ? bits + 2 ** index : bits),
      0,
    );
    const context = `${this.context}#${fragment}`;
    return keyAt(seed, { context, role: 'document', type, entry: this.entry, slot });
  }
}

export function isBoundToListing({ path }: DerivedKey): boolean {
  return path.context.includes('#');
}

function keyAt(seed: Seed, path: KeyPath): DerivedKey {
  return { publicKey: publicKeyOf(seed.derive(path)), phrase: seed.fingerprint, path };
}

/** The first entry's keys exist before the SCID does, so a random key id sets them apart. */
export function contextOf({ number, scid, document }: Version): string {
  return number === 1 ? fragmentOf(keysOf(document)[0]?.id ?? '') : scid;
}

export function keyAppearancesIn(version: Version): KeyAppearance[] {
  const method = methodOf(version);
  const { updateKeys, commitments, successors, recoveryCommitment } = version.control;
  const commit = (publicKey: string): string[] =>
    [unlessRefused(() => method.commitmentTo(publicKey)) ?? []].flat();
  const as = (role: KeyRole, marks: string[], type = method.updateKeyType): KeyAppearance[] =>
    marks.map((mark) => ({ role, type, mark }));
  return [
    ...as('update', [...updateKeys.flatMap(commit), ...commitments]),
    ...(method.writer?.committedRoles ?? []).flatMap((role) => as(role, successors)),
    ...as('recovery', recoveryCommitment === null ? [] : [recoveryCommitment]),
    ...distinctKeysOf(version.document).flatMap(({ id, publicKey, type, relationships }) => {
      const listing = { fragment: fragmentOf(id), relationships };
      const appearances = publicKey && type ? as('document', commit(publicKey), type) : [];
      return appearances.map((appearance) => ({ ...appearance, listing }));
    }),
  ];
}
