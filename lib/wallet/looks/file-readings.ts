import type { JsonObject } from '../../data/json';
import type { Linkage } from '../identities/address';

/** What the files beside a log held. Each is absent where its file was not read. */
export interface FileReadings {
  linkage?: Linkage;
  twinChanges?: string[];
  carriedWhois?: JsonObject[];
  lists?: ListReading[];
  /** The URLs of the files that are there and have to go. */
  unwanted?: string[];
  /** The URLs of the files that could not be read. */
  unread?: string[];
}

/** What a status list's file held. */
export interface ListReading {
  name: string;
  /** The revocations that a verifier would find there. `null` if it would find no sound list. */
  served: number[] | null;
  /** All that any copy showed under the DID's own signature. */
  seen: number[];
}
