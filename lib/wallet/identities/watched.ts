// What the watch needs of a DID while the wallet is locked. It is written with every change to the DID.
import * as v from 'valibot';
import { wholeNumberSchema } from '../../data/schema';
import { parseDidUrl } from '../../did/address/did-url';
import type { Version } from '../../did/log/version';
import { requireMethodOfDid } from '../../methods/registry';
import { PlainTable, type Change } from '../storage/table';
import { addressUrlOf, hostFactsSchema, type HostFacts } from './address';
import { NO_TRUST, trustSchema } from './news';
import { entryId } from './stored-entry';

export const watchedSchema = v.object({
  did: v.string(),
  /** Its names at the former addresses that are kept up. */
  formerDids: v.optional(v.array(v.string()), []),
  /** How many entries the wallet has, and how many of them count. */
  entries: wholeNumberSchema,
  settled: wholeNumberSchema,
  isWitnessed: v.boolean(),
  hosts: hostFactsSchema,
  trust: v.optional(trustSchema, NO_TRUST),
});

export type Watched = v.InferOutput<typeof watchedSchema>;

/** Of the addresses that are kept up. */
export function watchedUrlsOf({ did, formerDids }: Watched): string[] {
  const method = requireMethodOfDid(parseDidUrl(did));
  return [did, ...formerDids].map((name) => addressUrlOf(method, name));
}

export const watchedDids = new PlainTable('watch', watchedSchema);

/** The versionId of each of the wallet's entries, under the entry's own id. */
export const watchedEntries = new PlainTable('watch-entry', v.string());

export function saveWatchedEntry({
  scid,
  number,
  versionId,
}: Pick<Version, 'scid' | 'number' | 'versionId'>): Change {
  return watchedEntries.put(entryId(scid, number), versionId);
}

/** Without anything that holds a key, a credential or another DID. */
export function publicHostFacts(facts: HostFacts): HostFacts {
  const hidden = {
    served: null,
    report: null,
    silence: null,
    linkage: null,
    twinChanges: [],
    carriedWhois: [],
    lists: {},
    crlf: [],
  };
  return { ...facts, addresses: facts.addresses.map((address) => ({ ...address, ...hidden })) };
}
