import type { JsonObject } from '../../data/json';
import type { DidDocument } from '../document/document';
import type { SigningRule } from './signing-rule';

export const FORMATS = [
  'did:webvh:1.0',
  'did:webvh:0.5',
  'did:tdw:0.4',
  'did:tdw:0.3',
  'did:tdw:1',
  'did:webnext:1',
  'did:webplus',
  'sidetree',
] as const;

export type Format = (typeof FORMATS)[number];

export interface WitnessPolicy {
  threshold: number;
  /** `did:key` DIDs. */
  witnesses: string[];
  /** In the order of `witnesses`, in the one format that has weights. Each counts once otherwise. */
  weights?: number[];
}

/** Who may make the next entry, and the other settings that stand outside the document. */
export interface Control {
  /** Multikeys. */
  updateKeys: string[];
  /** Hashes of the only keys that can sign the next entry. Empty when pre-rotation is off. */
  commitments: string[];
  /** Hashes of the only keys that may be added, in formats where the current key signs even so. */
  successors: string[];
  /** How many update keys must sign, or `null` where the rules are nested or weighted. */
  threshold: number | null;
  /** The rules, where they are nested or weighted. */
  rule?: SigningRule;
  /** The hash of the key that can override the update key, in formats that have one. */
  recoveryCommitment: string | null;
  witnessPolicy: WitnessPolicy | null;
  watchers: string[];
  portable: boolean;
  /** Seconds for which resolvers may cache the DID. */
  ttl: number;
}

/** No keys, and every setting at its default. */
export const BASIC_CONTROL: Control = {
  updateKeys: [],
  commitments: [],
  successors: [],
  threshold: 1,
  recoveryCommitment: null,
  witnessPolicy: null,
  watchers: [],
  portable: false,
  ttl: 3600,
};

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
  /** Holds the entry's hash, and so stands for the whole history up to it. */
  versionId: string;
  /** What resolvers call the version, where that is a plain number. */
  versionLabel?: string;
  /** Empty in a format without times. */
  time: string;
  /** The witnesses who must approve this very entry. */
  approvers: WitnessPolicy | null;
  /** Whether this or any earlier entry has approvers, so that the log needs a witness file. */
  wasEverWitnessed: boolean;
  /** Those of `approvers` whose proofs are in the entry already. */
  signedBy?: string[];
  /** The public keys whose proofs the entry has, in formats that several people can share. */
  signers?: string[];
  /** A node's word, in place of operations that were not seen. */
  isTrusted?: boolean;
  /** Whatever else the format needs to check the next entry. */
  carried?: JsonObject;
}

export function usesPreRotation({ commitments }: Control): boolean {
  return commitments.length > 0;
}

/** It still resolves, and no key can ever change it. */
export function isRetired({ control, deactivated }: DidState): boolean {
  const { updateKeys, commitments, recoveryCommitment, threshold } = control;
  const hasNoKey = updateKeys.length + commitments.length === 0 && recoveryCommitment === null;
  return !deactivated && hasNoKey && threshold === 1;
}

/** A watcher can be any URI, such as a DID. The specification says how to reach only those on the web. */
export function isWebWatcher(watcher: string): boolean {
  return /^https?:/i.test(watcher);
}
