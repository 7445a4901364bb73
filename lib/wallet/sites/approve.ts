import { LogbookError } from '../../data/error';
import type { PublishedCheck } from '../../protocol/api/witnessing';
import { PRIVATE } from '../../protocol/browsing-context';
import type { Params } from '../../protocol/wallet-api';
import { requireIdentity } from '../identities/identity';
import { shownSignatory } from '../signing/choices';
import { requireActive, signingDidOf } from '../signing/choose-signatory';
import { sign } from '../signing/signatures';
import type { Change } from '../storage/table';
import type { Wallet } from '../wallet';
import { checkAgainstHost, signAsWitness } from '../witnessing/act-as-witness';
import { connect } from './connections';
import { contentOf, readPageLog, readPageRequest } from './page-request';
import { findRequest, settle, type PendingRequest } from './pending-requests';
import { isStillWanted } from './request-endings';
import { discloseTo, recordSignature } from './site-records';

export async function requireWaiting(wallet: Wallet, id: string): Promise<PendingRequest> {
  const pending = await findRequest(wallet, id);
  if (pending && (await isStillWanted(wallet, pending))) return pending;
  throw new LogbookError('disconnected', 'This request is no longer waiting for an answer.');
}

/** Runs exclusively, and settles the request, so an approval is spent once however often it is sent. */
export async function approve(
  wallet: Wallet,
  { id, identityId, keyId, danger }: Params<'approval.approve'>,
  wasHostAsked: boolean,
): Promise<void> {
  const pending = await requireWaiting(wallet, id);
  const { origin } = pending;
  const request = readPageRequest(pending.method, pending.json, origin);
  const identity = await requireIdentity(wallet, identityId);
  requireActive(identity);

  let did = signingDidOf(identity);
  let json = JSON.stringify({ did });
  const records: Change[] = [];
  if (request.method !== 'connect') {
    const shown = { keyId, danger, wasHostAsked };
    const signatory = await shownSignatory(wallet, identity, request, shown);
    const at = wallet.platform.now();
    did = signatory.did;
    json = JSON.stringify(await sign(request, signatory, at));
    const record = {
      at,
      did,
      keyId: signatory.key.id,
      method: request.method,
      content: contentOf(request),
    };
    records.push(recordSignature(pending, record));
  }
  const changes = [await discloseTo(wallet, origin, [did]), ...records];
  // Recorded first: outside private windows, no signature leaves the wallet without a trace.
  await connect(wallet, pending, { identityId, did }, changes);
  await settle(wallet, pending, { ok: true, json });
}

/** A witness that kept no record could later sign a fork, and a private window may leave none. */
export function logToWitness({ method, context, json }: PendingRequest): string {
  if (method !== 'witness')
    throw new LogbookError('invalid_request', 'This is not a request to a witness.');
  if (context === PRIVATE) {
    throw new LogbookError(
      'private_window',
      'A witness must keep a record of what it approves, and Logbook keeps nothing from a private window. Open this site in an ordinary window, and ask again there.',
    );
  }
  return readPageLog(json);
}

export async function checkRequestAgainstHost(wallet: Wallet, id: string): Promise<PublishedCheck> {
  const pending = await wallet.exclusive(() => requireWaiting(wallet, id));
  return checkAgainstHost(wallet, logToWitness(pending));
}

export async function approveAsWitness(wallet: Wallet, id: string): Promise<void> {
  const pending = await requireWaiting(wallet, id);
  const { record, changes, head, witnesses } = await signAsWitness(wallet, logToWitness(pending));
  const content = { did: head.document.id, versionId: head.versionId };
  const signature = {
    at: wallet.platform.now(),
    did: witnesses.join(' '),
    keyId: witnesses.join(' '),
    method: 'witness',
    content,
  } as const;
  await wallet.records.commit([
    ...changes,
    await discloseTo(wallet, pending.origin, witnesses),
    recordSignature(pending, signature),
  ]);
  await settle(wallet, pending, { ok: true, json: JSON.stringify(record) });
}
