import type { Capabilities } from './capabilities';
import type { DidDocument } from '../document/document';
import type { DidState, Version } from '../log/version';

/** A broken rule. `rule` stays the same when the key that breaks it is replaced. */
export interface Breach {
  rule: string;
  message: string;
}

/** The narrower rules by which one community uses a format. They bind writing, never reading. */
export interface Profile {
  id: string;
  /** For people. */
  name: string;
  about: string;
  /** It is a choice when creating. Otherwise it binds every DID of its format. */
  isOptional: boolean;
  /** In place of the format's own. */
  capabilities: Capabilities;
  maxLogBytes: number;
  /** An upload must start with the stored text, byte for byte. */
  keepsLineEnds?: boolean;
  /** The members by which a document claims the profile. */
  mark: Record<string, string>;

  /** Told from the log alone, so that an import and a restore agree. */
  binds(version: Version): boolean;
  /** Spells what is new in a document as the profile does. */
  shape(document: DidDocument, previous: DidDocument | undefined): DidDocument;
  breachesOf(state: DidState, previous: DidState | undefined): Breach[];
  /** `location` is the part of a DID after its SCID. */
  requireAddress(location: string): void;
  /** Whether the address is of the kind that the community gives out. */
  isHome(location: string): boolean;
  /** For a DID that is created in the profile at any other address. */
  awayCaution: string;
  cautionsFor?(before: Version, after: Version): string[];
}
