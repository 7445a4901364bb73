// What each of a DID's addresses has shown. Described in docs/stored-formats.md.
import * as v from 'valibot';
import { toBase64Url } from '../../crypto/encoding';
import { jsonObjectSchema, wholeNumberSchema } from '../../data/schema';
import { didFileUrl } from '../../did/address/web-location';
import type { DidMethod } from '../../did/method/method';
import type { Loss } from '../../protocol/api/publishing';
import { Table } from '../storage/table';
import { knownVersionSchema } from './known-version';
import { storedEntrySchema } from './stored-entry';

const faultSchema = v.object({ code: v.string(), cause: v.string(), fix: v.string() });

/** What an address gave when it was asked for the log. */
export const shownLogSchema = v.object({
  at: v.number(),
  /** Names the file, and how far witnesses cover it. An answer about the file names it by this. */
  mark: v.string(),
  /** How many validly signed entries of this DID it has, and the last one's id. */
  entries: wholeNumberSchema,
  versionId: v.string(),
  /** How many of them are the wallet's, and how many have the approvals that they need. */
  shared: wholeNumberSchema,
  witnessed: wholeNumberSchema,
  /** `cut-off` is the start of the wallet's own log. Any other break could hide entries. */
  defect: v.nullable(v.picklist(['no-log', 'other-did', 'cut-off', 'broken'])),
});

const checkSchema = v.object({
  at: v.number(),
  /** What the wallet had to publish at the time. A check of anything else says nothing of today. */
  against: v.string(),
  faults: v.array(faultSchema),
});

const lossSchema: v.GenericSchema<Loss> = v.object({
  url: v.string(),
  mark: v.string(),
  kind: v.picklist(['log', 'file', 'credentials', 'unread']),
  sentences: v.array(v.string()),
});

export const linkageSchema = v.object({
  /** The entries of other DIDs, as JSON text. They go into the next file as they are. */
  neighbours: v.array(v.string()),
  /** When this DID's own entry ends, in milliseconds. `null` if the file has none. */
  expiresAt: v.nullable(v.number()),
});

export const addressSchema = v.object({
  /** The log's URL, `source <URL>` for where that is uploaded to, or `node`. */
  url: v.string(),
  /** The most entries of the wallet's log that it has ever served. */
  newest: wholeNumberSchema,
  /** Its last answer, and since when and how often it has answered in that way. */
  shownLog: v.nullable(
    v.object({ ...shownLogSchema.entries, since: v.number(), times: v.number() }),
  ),
  /** The last version that resolved there, which need not be one of the wallet's. */
  served: v.nullable(knownVersionSchema),
  /** The last check of the files beside that log, and what an upload would have destroyed. */
  report: v.nullable(
    v.object({
      ...checkSchema.entries,
      losses: v.array(lossSchema),
      areFilesSound: v.boolean(),
      /** The files that were found there and have to go, and those that could not be read. */
      unwanted: v.optional(v.array(v.string())),
      unread: v.optional(v.array(v.string())),
    }),
  ),
  /** A later check that got no answer. */
  silence: v.nullable(checkSchema),
  /** What its did-configuration.json held. */
  linkage: v.nullable(linkageSchema),
  /** How an upload changes a did.json that Logbook did not write, in words. */
  twinChanges: v.optional(v.array(v.string()), []),
  /** The credentials that colleagues have put in its whois file. They go into the next one too. */
  carriedWhois: v.optional(v.array(jsonObjectSchema), []),
  /** By name, the revocations in each status list that it last served soundly. */
  lists: v.optional(v.record(v.string(), v.array(wholeNumberSchema)), {}),
  /** The numbers of the entries that end in CRLF there, for a host that takes no change of a byte. */
  crlf: v.optional(v.array(wholeNumberSchema), []),
});

/** A history with entries that the wallet lacks. It waits for an answer, even if it is hidden again. */
const branchSchema = v.object({
  ...v.pick(shownLogSchema, ['at', 'mark', 'entries', 'versionId', 'shared', 'witnessed']).entries,
  /** A node's word, which lasts only until the node says something else. */
  isTrusted: v.boolean(),
  /** By what the wallet knew when it looked, they are a colleague's ordinary entries. */
  isOrdinary: v.optional(v.boolean(), false),
});

export const hostFactsSchema = v.object({
  addresses: v.array(addressSchema),
  unanswered: v.array(branchSchema),
  /** The marks of files that the user has agreed to replace. Each holds while that file is there. */
  overwritable: v.array(v.string()),
  /** The versionIds of entries that were dated in the future, and have been given up. */
  superseded: v.array(v.string()),
  /** The mark of the alarm that the user has silenced. */
  dismissed: v.nullable(v.string()),
});

export type ShownLog = v.InferOutput<typeof shownLogSchema>;
export type Address = v.InferOutput<typeof addressSchema>;
export type Linkage = v.InferOutput<typeof linkageSchema>;
export type Branch = v.InferOutput<typeof branchSchema>;
/** All that an alarm follows from. The watch has a copy, and so judges as the wallet does. */
export type HostFacts = v.InferOutput<typeof hostFactsSchema>;

export const NO_HOST_FACTS: HostFacts = {
  addresses: [],
  unanswered: [],
  overwritable: [],
  superseded: [],
  dismissed: null,
};

/** By `<identity>/<mark>`: the whole log of each unanswered branch. */
export const branchLogs = new Table('branch', v.array(storedEntrySchema));

export function addressIn({ addresses }: HostFacts, url: string): Address {
  const blank = { newest: 0, shownLog: null, served: null, report: null, silence: null };
  const files = { linkage: null, twinChanges: [], carriedWhois: [], lists: {}, crlf: [] };
  return addresses.find((address) => address.url === url) ?? { url, ...blank, ...files };
}

export function withAddress(facts: HostFacts, address: Address): HostFacts {
  const others = facts.addresses.filter(({ url }) => url !== address.url);
  return { ...facts, addresses: [...others, address] };
}

export const NODE_ADDRESS = 'node';

export function sourceUrlOf(url: string): string {
  return `source ${url}`;
}

export function siteAndSourceIn(facts: HostFacts, url: string): Address[] {
  return [addressIn(facts, url), addressIn(facts, sourceUrlOf(url))];
}

/** Where resolvers look for a DID. */
export function addressUrlOf(method: DidMethod, did: string): string {
  return method.hosting ? didFileUrl(method.hosting.locate(did), method.logFileName) : NODE_ADDRESS;
}

/** How many of the wallet's entries resolve from what was shown. */
export function ownResolving({ shared, witnessed }: ShownLog): number {
  return Math.min(shared, witnessed);
}

export async function digestOf(file: Uint8Array): Promise<string> {
  return toBase64Url(new Uint8Array(await crypto.subtle.digest('SHA-256', new Uint8Array(file))));
}

/** `witnessed` is how many of the log's entries have the approvals that they need. */
export function markOf({ digest, witnessed }: { digest: string; witnessed: number }): string {
  return `${digest}-${witnessed}`;
}

/** A sound log, with no entry that the wallet lacks. */
export function isWhollyOwn({ entries, shared, defect }: ShownLog): boolean {
  return defect === null && entries === shared;
}
