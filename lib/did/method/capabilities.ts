import type { KeyType } from '../../crypto/key-types';
import { RELATIONSHIPS, type Relationship } from '../document/relationships';

/** What a format can do. The wallet and its screens ask this, and never the method's name. */
export interface Capabilities {
  /** False for a format that is only read. */
  writable: boolean;
  /** Its history is a file at a web address. Otherwise its operations go to a node. */
  hosted: boolean;
  /** For the document. The first is the default. */
  keyTypes: readonly KeyType[];
  /** The uses that a key of the document can have. */
  relationships: readonly Relationship[];
  preRotation: 'optional' | 'always' | 'from the start' | 'never';
  severalUpdateKeys: boolean;
  /** Colleagues can join it with keys of their own. */
  people: boolean;
  /** A change can need several update keys, by a threshold or by nested and weighted rules. */
  thresholds: boolean;
  /** The keys under `authentication` are the update keys, so none of them signs for a page. */
  authenticationUpdates: boolean;
  /** A separate key can override the update key, and alone can deactivate. */
  recovery: boolean;
  deactivation: boolean;
  /** The update keys can be emptied, so that the DID still resolves and never changes. */
  retirement: boolean;
  services: boolean;
  aliases: boolean;
  witnesses: boolean;
  witnessWeights: boolean;
  watchers: boolean;
  moves: boolean;
  ttl: boolean;
  twin: boolean;
  whois: boolean;
  /** Entries can be sent one by one to a registry, as well as uploaded as a file. */
  registry: boolean;
  /** Its registry asks for a nonce to be signed with the P-256 key that signs documents. */
  possessionProof: boolean;
}

export const BASIC_CAPABILITIES: Capabilities = {
  writable: true,
  hosted: true,
  keyTypes: ['Ed25519', 'P-256', 'X25519'],
  relationships: RELATIONSHIPS,
  preRotation: 'never',
  severalUpdateKeys: true,
  people: false,
  thresholds: false,
  authenticationUpdates: false,
  recovery: false,
  deactivation: true,
  retirement: false,
  services: true,
  aliases: true,
  witnesses: false,
  witnessWeights: false,
  watchers: false,
  moves: false,
  ttl: false,
  twin: false,
  whois: false,
  registry: false,
  possessionProof: false,
};
