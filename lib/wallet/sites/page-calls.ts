// All that a website can reach.
import { codedError, LogbookError } from '../../data/error';
import type { PageMessage, PageOutcome, PageReply } from '../../protocol/page-messages';
import type { Wallet } from '../wallet';
import { readWitnessRequest } from '../witnessing/act-as-witness';
import { readPageLog, readPageRequest } from './page-request';
import {
  dropRequest,
  findRequest,
  nextSettlement,
  readRequests,
  saveRequest,
  settle,
  type PendingRequest,
} from './pending-requests';
import { isSilenced, noteAnnoyance } from './silence';
import { blocks, connections, siteIdOf, siteViewOf } from './site-records';

/** As the browser reports it. Nothing here comes from the page. */
export interface Caller {
  origin: string;
  tabId: number;
}

type Call = Extract<PageMessage, { kind: 'page.call' }>;

/** Shorter than the 30 idle seconds after which a browser stops the worker. */
const PATIENCE_MS = 20_000;
/** Keeps waiting requests within the session storage that also holds the vault key. */
const MAX_WAITING = 4;

const REJECTED: PageOutcome = {
  ok: false,
  code: 'rejected',
  message: 'The request was declined.',
};
const BUSY: PageOutcome = {
  ok: false,
  code: 'busy',
  message: 'Another request is waiting for approval.',
};
const DISCONNECTED: PageOutcome = {
  ok: false,
  code: 'disconnected',
  message: 'The wallet could not complete the request.',
};

export async function answerPageCall(
  wallet: Wallet,
  caller: Caller,
  call: Call,
): Promise<PageReply> {
  try {
    const admitted = await wallet.exclusive(() => admit(wallet, caller, call));
    if ('outcome' in admitted) return admitted.outcome;
    await admitted.settlement;
    return (await findRequest(wallet, call.id))?.settled?.outcome ?? 'pending';
  } catch (error) {
    // Any other failure would describe the wallet, which the page has no right to learn about.
    const code = error instanceof LogbookError ? error.code : undefined;
    if (error instanceof Error && (code === 'invalid_request' || code === 'unsupported')) {
      return { ok: false, code, message: error.message };
    }
    return DISCONNECTED;
  }
}

export function releasePageCall(wallet: Wallet, caller: Caller, id: string): Promise<void> {
  return wallet.exclusive(async () => {
    const request = await findRequest(wallet, id);
    if (!request || !isFrom(caller, request)) return;
    if (request.settled) await dropRequest(wallet, id);
    else await abandon(wallet, request);
  });
}

export function rejectClosedWindow(wallet: Wallet, windowId: number): Promise<void> {
  return wallet.exclusive(async () => {
    const request = (await readRequests(wallet)).find((pending) => pending.windowId === windowId);
    if (request && !request.settled) await reject(wallet, request);
  });
}

export async function reject(wallet: Wallet, request: PendingRequest): Promise<void> {
  await noteAnnoyance(wallet, request.origin, 'rejections');
  await settle(wallet, request, REJECTED);
}

/** A closed or crashed tab says no goodbye, so the tab is asked. */
export async function isStillWanted(wallet: Wallet, request: PendingRequest): Promise<boolean> {
  if (request.settled) return false;
  if (await wallet.platform.isTabWaiting(request.tabId, request.id)) return true;
  await abandon(wallet, request);
  return false;
}

async function abandon(wallet: Wallet, request: PendingRequest): Promise<void> {
  await noteAnnoyance(wallet, request.origin, 'abandonments');
  await settle(wallet, request, DISCONNECTED);
}

async function admit(
  wallet: Wallet,
  caller: Caller,
  call: Call,
): Promise<{ outcome: PageOutcome } | { settlement: Promise<void> }> {
  let request = await findRequest(wallet, call.id);
  if (request && !isFrom(caller, request)) return { outcome: DISCONNECTED };
  if (request?.settled) return { outcome: request.settled.outcome };

  if (!request) {
    const outcome = await answerWithoutAsking(wallet, caller.origin, call);
    if (outcome) return { outcome };
    request = {
      id: call.id,
      method: call.method,
      json: call.json,
      ...caller,
      windowId: null,
      settled: null,
    };
    await saveRequest(wallet, request);
  }
  if (request.windowId === null) {
    const windowId = await wallet.platform.openApprovalWindow(request.id);
    await saveRequest(wallet, { ...request, windowId: windowId ?? null });
  }
  return { settlement: nextSettlement(request.id, PATIENCE_MS) };
}

async function answerWithoutAsking(
  wallet: Wallet,
  origin: string,
  { method, json }: Call,
): Promise<PageOutcome | undefined> {
  if (method === 'getConnection')
    return { ok: true, json: JSON.stringify(await connectionOf(wallet, origin)) };
  if (method === 'disconnect') {
    const id = siteIdOf(origin);
    if (await wallet.records.has(connections, id))
      await wallet.records.commit([connections.delete(id)]);
    return { ok: true, json: 'null' };
  }

  const log = method === 'witness' ? readPageLog(json) : undefined;
  if (log === undefined) readPageRequest(method, json);
  if ((await wallet.records.has(blocks, siteIdOf(origin))) || (await isSilenced(wallet, origin)))
    return REJECTED;
  const connection = method === 'connect' ? await connectionOf(wallet, origin) : null;
  if (connection) return { ok: true, json: JSON.stringify(connection) };
  if (await isBusy(wallet, origin)) return BUSY;
  if (log !== undefined) await requireValidLog(wallet, origin, log);
  return undefined;
}

/** Verifying is work, so a page that keeps sending bad logs is silenced. */
async function requireValidLog(wallet: Wallet, origin: string, log: string): Promise<void> {
  try {
    await readWitnessRequest(log, wallet.platform.now());
  } catch (error) {
    await noteAnnoyance(wallet, origin, 'abandonments');
    throw new LogbookError('invalid_request', codedError(error).message);
  }
}

/** A site is told only a DID that it was given, so a move or a deactivation ends the connection. */
async function connectionOf(wallet: Wallet, origin: string): Promise<{ did: string } | null> {
  // The same steps are taken for a stranger whether the wallet is new, locked or unlocked.
  if (!(await wallet.records.has(connections, siteIdOf(origin)))) return null;
  if (!(await wallet.session.current())) return null;
  const { connectedTo, knownDids } = await siteViewOf(wallet, origin);
  const isCurrent =
    connectedTo && connectedTo.status !== 'deactivated' && knownDids.includes(connectedTo.did);
  return isCurrent ? { did: connectedTo.did } : null;
}

async function isBusy(wallet: Wallet, origin: string): Promise<boolean> {
  const waiting: PendingRequest[] = [];
  for (const request of await readRequests(wallet)) {
    if (await isStillWanted(wallet, request)) waiting.push(request);
  }
  return waiting.length >= MAX_WAITING || waiting.some((request) => request.origin === origin);
}

function isFrom({ origin, tabId }: Caller, request: PendingRequest): boolean {
  return request.origin === origin && request.tabId === tabId;
}
