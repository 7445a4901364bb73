import { LogbookError } from '../../data/error';
import type { Params } from '../../protocol/wallet-api';
import { requireIdentity, requireSettled, soundIdentities } from '../identities/identity';
import { Keyring } from '../keys/keyring';
import type { Wallet } from '../wallet';
import { isStillWanted } from './page-calls';
import { PageKeys } from './page-keys';
import { contentOf, readPageRequest } from './page-request';
import { signForPage } from './page-signatures';
import { findRequest, settle, type PendingRequest } from './pending-requests';
import { connectSite, signatures, siteIdOf } from './site-records';

export async function requireWaiting(wallet: Wallet, id: string): Promise<PendingRequest> {
  const pending = await findRequest(wallet, id);
  if (pending && (await isStillWanted(wallet, pending))) return pending;
  throw new LogbookError('disconnected', 'This request is no longer waiting for an answer.');
}

/** Runs exclusively, and settles the request, so an approval is spent once however often it is sent. */
export async function approve(
  wallet: Wallet,
  { id, identityId, keyId }: Params<'approval.approve'>,
): Promise<void> {
  const pending = await requireWaiting(wallet, id);
  const { origin } = pending;
  const request = readPageRequest(pending.method, pending.json);
  const identity = await requireIdentity(wallet, identityId);
  const did = requireSettled(identity).version.document.id;
  const keys = new PageKeys(await Keyring.open(wallet), await soundIdentities(wallet));
  const key = keys.keyFor(identity, request, origin);
  if ((key?.id ?? null) !== keyId) {
    throw new LogbookError(
      'stale_change',
      "The DID's keys have just changed. Look at the request again.",
    );
  }

  const changes = await connectSite(wallet, origin, identityId, did);
  let json = JSON.stringify({ did });
  if (key && request.method !== 'connect') {
    const at = wallet.platform.now();
    const signed = signForPage(request, { did, key, origin, now: at });
    json = JSON.stringify(signed);
    const record = {
      at,
      did,
      keyId: key.id,
      method: request.method,
      content: contentOf(request),
    };
    changes.push(signatures.put(`${siteIdOf(origin)}/${at}-${id}`, record));
  }
  // Recorded first: no signature leaves the wallet without a trace.
  await wallet.records.commit(changes);
  await settle(wallet, pending, { ok: true, json });
}
