import type { KeyRole } from '../../crypto/derivation';
import { randomBytes, toBase58 } from '../../crypto/encoding';
import { multihashOf } from '../../crypto/hash';
import type { KeyType } from '../../crypto/key-types';
import { keyTypeOf } from '../../crypto/multikey';
import { LogbookError } from '../../data/error';
import { defaultFragmentOf, type NewKey } from '../../did/document/edits';
import type { DidMethod } from '../../did/method/method';
import type { Relationship } from '../../did/document/relationships';
import { methodOf } from '../../methods/registry';
import { numberingOf } from '../keys/choose-numbering';
import { heldKeys, type HeldKey } from '../keys/held-keys';
import type { EntryKeys } from '../keys/numbering';
import { lacksOwnSpare } from '../status/control';
import type { Authorization } from './authorization';

const TAG_LENGTH = 8;

/** The id that the user chose, or else how a random one starts. */
export interface KeyNaming {
  name?: string;
  prefix?: string;
}

export function newSalt(): string {
  return toBase58(randomBytes(16));
}

/** The new keys of one entry: fresh ones, or those that earlier entries have committed to. */
export class KeySupply {
  /** The fresh document keys so far. */
  readonly added: string[] = [];
  private source: EntryKeys | undefined;
  private readonly method: DidMethod;
  private readonly committedRoles: KeyRole[];
  private spares: HeldKey[];
  private readonly spent: HeldKey[] = [];

  constructor(
    private readonly authorization: Authorization,
    private readonly salt: string,
  ) {
    const { keyring, head } = authorization;
    const { version } = head;

    this.method = methodOf(version);
    this.committedRoles =
      version.control.successors.length > 0 ? (this.method.writer?.committedRoles ?? []) : [];
    this.spares = heldKeys(keyring, head).filter(({ publicKey }) =>
      version.control.successors.includes(this.method.commitmentTo(publicKey)),
    );
  }

  takeForDocument(
    type: KeyType,
    relationships: Relationship[],
    { name, prefix = 'key-' }: KeyNaming = {},
  ): NewKey {
    if (this.committedRoles.includes('document')) {
      const publicKey = this.take('document', type);
      return { fragment: name ?? defaultFragmentOf(publicKey), publicKey };
    }
    const {
      head: { version },
      seeds,
    } = this.authorization;
    const tag = multihashOf(`${this.salt} ${this.added.length}`).slice(-TAG_LENGTH);
    const fragment = name ?? numberingOf(version).fragmentFor(prefix + tag, version.document);
    const { publicKey } = this.paths().fresh.listedAs(seeds.document, type, {
      fragment,
      relationships,
    });
    this.added.push(publicKey);
    return { fragment, publicKey };
  }

  take(role: 'update' | 'document' | 'recovery', type: KeyType): string {
    if (!this.committedRoles.includes(role)) return this.derive(role, type);
    const spare = this.spares.find((key) => key.role === role && keyTypeOf(key.publicKey) === type);
    if (!spare) {
      throw new LogbookError(
        'key_not_committed',
        `This DID can add only keys that it has committed to, and the wallet has no ${type} one left. It commits only to ${this.method.updateKeyType} keys. Add them one at a time.`,
      );
    }
    this.spares = this.spares.filter((key) => key !== spare);
    this.spent.push(spare);
    return spare.publicKey;
  }

  /** Call it last. Each taken key is made up for, and there is a spare for each document key. */
  successors(documentKeys: number): string[] {
    const commit = (publicKey: string): string => this.method.commitmentTo(publicKey);
    const spent = this.spent.map(({ publicKey }) => commit(publicKey));
    const { head, keyring } = this.authorization;
    const kept = head.version.control.successors.filter((mark) => !spent.includes(mark));
    const roles = this.spent.map(({ role }) => (role === 'document' ? role : 'update'));
    if (lacksOwnSpare(head, keyring)) roles.push('update');
    if (this.committedRoles.includes('document')) {
      const spares = [...this.spares, ...this.spent].filter(
        ({ role }) => role === 'document',
      ).length;
      for (let count = spares; count < documentKeys; count++) roles.push('document');
    }
    return [...kept, ...roles.map((role) => commit(this.derive(role, this.method.updateKeyType)))];
  }

  private derive(role: 'update' | 'document' | 'recovery', type: KeyType): string {
    const { seeds } = this.authorization;
    const { fresh, recoveryKey } = this.paths();
    if (role === 'recovery' && recoveryKey !== undefined) return recoveryKey;
    return fresh.next(seeds[role] ?? seeds.update, role, type).publicKey;
  }

  private paths(): EntryKeys {
    const { head, signers, seeds } = this.authorization;
    return (this.source ??= numberingOf(head.version).keysAfter(
      head,
      signers[0].publicKey,
      seeds.recovery,
    ));
  }
}
