// Every way in which a request ends without an approval.
import { PRIVATE } from '../../protocol/browsing-context';
import type { PageOutcome } from '../../protocol/page-messages';
import type { Wallet } from '../wallet';
import { dropRequest, readRequests, settle, type PendingRequest } from './pending-requests';
import { dropPrivateSites } from './private-sites';
import { forgetPrivateConduct, noteUnwantedRequest } from './silence';

export const REJECTED: PageOutcome = {
  ok: false,
  code: 'rejected',
  message: 'The request was declined.',
};
export const DISCONNECTED: PageOutcome = {
  ok: false,
  code: 'disconnected',
  message: 'The wallet could not complete the request.',
};

export async function reject(wallet: Wallet, request: PendingRequest): Promise<void> {
  await noteUnwantedRequest(wallet, request, 'rejections');
  await settle(wallet, request, REJECTED);
}

export async function abandon(wallet: Wallet, request: PendingRequest): Promise<void> {
  await noteUnwantedRequest(wallet, request, 'abandonments');
  await settle(wallet, request, DISCONNECTED);
}

/** A closed or crashed tab says no goodbye, and a window's can be missed, so both are asked. */
export async function isStillWanted(wallet: Wallet, request: PendingRequest): Promise<boolean> {
  const { platform } = wallet;
  if (request.settled) return false;
  if (request.windowId !== null && !(await platform.isWindowOpen(request.windowId)))
    await reject(wallet, request);
  else if (!(await platform.isTabWaiting(request.tabId, request.id)))
    await abandon(wallet, request);
  else return true;
  return false;
}

/** Clears whatever has lost its window or its tab, and gives the requests that still wait. */
export async function sweepRequests(wallet: Wallet): Promise<PendingRequest[]> {
  const requests = await readRequests(wallet);
  const answered = requests.filter(({ settled }) => settled);
  const isAwaited = await Promise.all(
    answered.map(({ tabId, id }) => wallet.platform.isTabWaiting(tabId, id)),
  );
  for (const [index, { id }] of answered.entries()) {
    if (!isAwaited[index]) await dropRequest(wallet, id);
  }
  const waiting: PendingRequest[] = [];
  for (const request of requests) {
    if (await isStillWanted(wallet, request)) waiting.push(request);
  }
  return waiting;
}

export function noteClosedWindow(wallet: Wallet, windowId: number): Promise<void> {
  return wallet.exclusive(async () => {
    const request = (await readRequests(wallet)).find((pending) => pending.windowId === windowId);
    if (request && !request.settled) await reject(wallet, request);
    await sweepRequests(wallet);
    if (!(await wallet.platform.hasPrivateWindow(windowId))) await endPrivateSession(wallet);
  });
}

async function endPrivateSession(wallet: Wallet): Promise<void> {
  for (const request of await readRequests(wallet)) {
    if (request.context !== PRIVATE) continue;
    if (!request.settled) await settle(wallet, request, DISCONNECTED);
    await dropRequest(wallet, request.id);
  }
  await forgetPrivateConduct(wallet);
  await dropPrivateSites(wallet);
}
