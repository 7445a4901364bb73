import * as v from 'valibot';
import { multihashOf } from '../../crypto/hash';
import { jsonObjectSchema } from '../../data/schema';
import type { SignatureRecord, SiteView } from '../../protocol/api/sites';
import { identities } from '../identities/identity';
import { summaryOf } from '../identities/identity-views';
import { Table, type Change } from '../storage/table';
import type { Wallet } from '../wallet';

const signatureSchema: v.GenericSchema<SignatureRecord> = v.object({
  at: v.number(),
  did: v.string(),
  keyId: v.string(),
  method: v.picklist(['signIn', 'signDocument', 'signJwt', 'witness']),
  content: jsonObjectSchema,
});

export const sites = new Table(
  'site',
  v.object({ origin: v.string(), knownDids: v.array(v.string()) }),
);
/** By `<site>/<time>-<request>`. */
export const signatures = new Table('signature', signatureSchema);

// These two are records of their own, so that they can be deleted or found while locked.
export const connections = new Table('connection', v.object({ identityId: v.string() }));
export const blocks = new Table('block', v.object({ origin: v.string() }));

/** Record ids are not encrypted, so they do not spell out the sites that were visited. */
export function siteIdOf(origin: string): string {
  return multihashOf(origin);
}

export async function discloseTo(
  { records }: Wallet,
  origin: string,
  dids: string[],
): Promise<Change> {
  const id = siteIdOf(origin);
  const known = (await records.get(sites, id))?.knownDids ?? [];
  return sites.put(id, { origin, knownDids: [...new Set([...known, ...dids])] });
}

export function recordSignature(
  { id, origin }: { id: string; origin: string },
  record: SignatureRecord,
): Change {
  return signatures.put(`${siteIdOf(origin)}/${record.at}-${id}`, record);
}

export function blockSite(origin: string): Change[] {
  return [blocks.put(siteIdOf(origin), { origin }), connections.delete(siteIdOf(origin))];
}

export async function siteViewOf({ records }: Wallet, origin: string): Promise<SiteView> {
  const id = siteIdOf(origin);
  const connection = await records.get(connections, id);
  const identity = connection && (await records.get(identities, connection.identityId));
  return {
    origin,
    isBlocked: await records.has(blocks, id),
    connectedTo: identity ? summaryOf(identity) : null,
    knownDids: (await records.get(sites, id))?.knownDids ?? [],
  };
}
