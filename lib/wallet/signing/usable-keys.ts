import { canSign, type KeyType } from '../../crypto/key-types';
import { keyOfDidKey } from '../../did/address/did-key';
import { keysOf, publicKeysFor } from '../../did/document/document';
import type { Relationship } from '../../did/document/relationships';
import type { Version } from '../../did/log/version';
import { methodOf, METHODS } from '../../methods/registry';
import { requireSettled, type Identity } from '../identities/identity';
import { asNextSigner, heldKeys, nextSigners, type HeldKey } from '../keys/held-keys';
import { originOfKey } from '../keys/key-origin';
import type { Keyring } from '../keys/keyring';
import type { KeyState } from '../keys/key-state';

export interface UsableKey extends HeldKey {
  id: string;
  type: KeyType;
  /** Whether the same key pair can also sign in as this DID. */
  authenticates: boolean;
  /** Data Integrity proofs take an Ed25519 key that is listed as a multikey. */
  makesProofs: boolean;
}

/** Finds the keys with which a DID may sign for pages and people. */
export class UsableKeys {
  private readonly controlling = new Set<string>();
  /** Of formats in which a commitment can be made with more than one hash function. */
  private readonly heads: Version[] = [];

  constructor(
    readonly keyring: Keyring,
    identities: Identity[],
  ) {
    for (const { head, draft } of identities) {
      for (const version of [head.version, ...(draft?.settled ? [draft.settled.version] : [])]) {
        const { control } = version;
        if (methodOf(version).commitsTo) this.heads.push(version);
        const witnesses =
          control.witnessPolicy?.witnesses.flatMap((did) => keyOfDidKey(did) ?? []) ?? [];
        for (const key of [...control.updateKeys, ...control.commitments, ...witnesses])
          this.controlling.add(key);
      }
    }
    for (const { publicKey, role } of keyring.imported) {
      if (role !== 'document') this.controlling.add(publicKey);
    }
  }

  keysFor(keyState: KeyState, use: Relationship): UsableKey[] {
    return this.heldKeysFor(keyState, use).filter(
      ({ publicKey }) => !originOfKey(publicKey, keyState, this.keyring).isExposed,
    );
  }

  /** Exposed ones too. Best first: keys with a single role, then Ed25519, then the order of the document. */
  heldKeysFor(keyState: KeyState, use: Relationship): UsableKey[] {
    const listed = keysOf(keyState.version.document);
    const held = heldKeys(this.keyring, keyState).filter((key) => this.isForPagesOnly(key));
    const signInKeys = new Set(publicKeysFor(keyState.version.document, 'authentication'));
    const keys = listed.flatMap(({ id, type, publicKey, relationships, method }): UsableKey[] => {
      const key = held.find((candidate) => candidate.publicKey === publicKey);
      const isOwnId = id.startsWith(`${keyState.version.document.id}#`);
      if (!key || !type || !canSign(type) || !isOwnId || !relationships.includes(use)) return [];
      return [
        {
          ...key,
          id,
          type,
          authenticates: signInKeys.has(key.publicKey),
          makesProofs: type === 'Ed25519' && 'publicKeyMultibase' in method,
        },
      ];
    });
    const rank = ({ authenticates, makesProofs }: UsableKey): number =>
      (use === 'assertionMethod' && authenticates ? 2 : 0) + (makesProofs ? 0 : 1);
    return keys.sort((left, right) => rank(left) - rank(right));
  }

  /** Of the newest settled version, for files that are published along with it. */
  currentKeysFor(identity: Identity, use: Relationship): UsableKey[] {
    const keyState = requireSettled(identity);
    return this.keysFor(keyState, use).filter(
      ({ publicKey }) => !keyState.past.retired.includes(publicKey),
    );
  }

  /** A key that can update or witness any log of this wallet never signs for a page. */
  private isForPagesOnly({ publicKey, role }: HeldKey): boolean {
    const forms = [publicKey, ...METHODS.map((method) => method.commitmentTo(publicKey))];
    return (
      role === 'document' &&
      !forms.some((form) => this.controlling.has(form)) &&
      !this.heads.some((version) => nextSigners(version).includes(asNextSigner(version, publicKey)))
    );
  }
}
