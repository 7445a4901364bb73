import type { Seed } from '../../crypto/derivation';
import type { KnownVersion } from '../identities/known-version';
import type { HeldKey } from '../keys/held-keys';
import type { Keyring } from '../keys/keyring';

/** The secrets with which one change is made. */
export interface Authorization {
  keyring: Keyring;
  head: KnownVersion;
  /** The first signs. The others join in where the rules need several. */
  signers: [HeldKey, ...HeldKey[]];
  /** The phrases that the entry's new keys come from. There is none for recovery unless it recovers. */
  seeds: Record<'update' | 'document', Seed> & { recovery?: Seed };
  leftPhrase: LeftPhrase | undefined;
}

/** The DID has left the main phrase. */
export interface LeftPhrase {
  /** The phrase that the DID went to, if the wallet can take new keys from it. */
  seed: Seed | undefined;
  /** That phrase is marked as exposed, and so cannot become the main one. */
  isExposed: boolean;
}
