import type { DidDocument } from './document';

export const FORMATS = [
  'did:webvh:1.0',
  'did:webvh:0.5',
  'did:tdw:0.4',
  'did:tdw:0.3',
  'did:tdw:1',
  'did:webnext:1',
  'did:webplus',
] as const;

export type Format = (typeof FORMATS)[number];

export interface WitnessPolicy {
  threshold: number;
  /** `did:key` DIDs. */
  witnesses: string[];
}

/** Who may make the next entry, and the other settings that stand outside the document. */
export interface Control {
  /** Multikeys. */
  updateKeys: string[];
  /** Hashes of the only keys that can sign the next entry. Empty when pre-rotation is off. */
  commitments: string[];
  witnessPolicy: WitnessPolicy | null;
  watchers: string[];
  portable: boolean;
  /** Seconds for which resolvers may cache the DID. */
  ttl: number;
}

/** What an entry says about a DID, in terms that every method shares. */
export interface DidState {
  document: DidDocument;
  control: Control;
  deactivated: boolean;
}

/** A verified entry. It holds all that is needed to verify or write the next one. */
export interface Version extends DidState {
  format: Format;
  /** The self-certifying part of the DID, which survives a move. */
  scid: string;
  /** From 1. */
  number: number;
  versionId: string;
  time: string;
  /** The witnesses who must approve this very entry. */
  approvers: WitnessPolicy | null;
  /** Whether this or any earlier entry has approvers, so that the log needs a witness file. */
  wasEverWitnessed: boolean;
}

export function usesPreRotation({ commitments }: Control): boolean {
  return commitments.length > 0;
}
