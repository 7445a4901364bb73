import type { Signer } from '../crypto/key-pair';
import type { KeyType } from '../crypto/key-types';
import type { JsonObject, JsonValue } from '../data/json';
import type { EntryCheck } from './chain';
import type { DidDocument } from './document';
import type { LogEntry } from './log-file';
import type { Control, DidState, Format, Version } from './version';
import type { WebLocation } from './web-location';
import type { WitnessRecord } from './witness-file';

/** What a method can do. The wallet and its screens ask this, and never the method's name. */
export interface Capabilities {
  keyTypes: readonly KeyType[];
  services: boolean;
  aliases: boolean;
  witnesses: boolean;
  watchers: boolean;
  moves: boolean;
  ttl: boolean;
  twin: boolean;
  whois: boolean;
}

export interface Signing {
  signer: Signer;
  /** The entry's time, which the caller has made later than the previous one. */
  time: string;
}

/** A proof that verified, and counts for one witness. */
export interface Approval {
  witness: string;
  versionId: string;
  /** The number of the entry that was signed. The approval covers all earlier ones too. */
  entry: number;
  proof: JsonObject;
}

export interface Witnessing {
  fileName: string;
  approve(version: Version, signing: Signing): JsonObject;
  /** The proofs that verify, for these versions, by a witness whom one of them asks for. */
  approvalsIn(records: WitnessRecord[], versions: Version[]): Promise<Approval[]>;
}

/** A family of DID formats with a verifiable history. Entries go in and out as their exact text. */
export interface DidMethod {
  /** As in `did:<name>:`. */
  name: string;
  formats: readonly Format[];
  capabilities: Capabilities;
  updateKeyType: KeyType;
  defaultControl: Control;
  logFileName: string;

  recognises(firstEntry: JsonValue): boolean;
  /** Of two valid entries. They can differ in spelling or in their proofs, and still be one. */
  isSameEntry(left: LogEntry, right: LogEntry): boolean;
  /** `now` is in milliseconds. */
  entryCheck(now: number): EntryCheck;
  witnessing: Witnessing;

  /** The DID at a location. Before the first entry exists, `scid` is a placeholder. */
  didAt(location: string, scid: string): string;
  locate(did: string): WebLocation;
  /** The services that a resolver adds to every document that does not define them. */
  withImplicitServices(document: DidDocument): DidDocument;
  /** The did:web DID at the same address, and the same document as that DID. */
  twinDidOf(did: string): string;
  twinOf(document: DidDocument): DidDocument;

  commitmentTo(publicKey: string): string;
  create(state: DidState, signing: Signing): string;
  /** Also deactivates, when `state` says so. */
  update(head: Version, state: DidState, signing: Signing): string;
}
