import * as v from 'valibot';
import { multihashOf } from '../../crypto/hash';
import type { Identity } from '../identities/identity';
import { storedEntrySchema } from '../identities/stored-entry';
import { keyStateSchema } from '../keys/key-state';
import { Table } from '../storage/table';

const discardedSchema = v.object({
  basedOn: v.string(),
  head: keyStateSchema,
  entry: storedEntrySchema,
});

export type DiscardedDraft = v.InferOutput<typeof discardedSchema>;

/**
 * By `<identity>/<hash of the versionId>`. Witnesses who signed a draft refuse any other in its
 * place, so one that has left the wallet is kept: it may be the only way forward.
 */
export const discardedDrafts = new Table('discarded', discardedSchema);

export function discardedId({ id }: Identity, versionId: string): string {
  return `${id}/${multihashOf(versionId)}`;
}
