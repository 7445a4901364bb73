// All that a website can reach.
import { codedError, LogbookError } from '../../data/error';
import { MAX_WAITING_REQUESTS } from '../../data/limits';
import type { PageMessage, PageOutcome, PageReply } from '../../protocol/page-messages';
import type { Wallet } from '../wallet';
import { readWitnessRequest } from '../witnessing/act-as-witness';
import { isSameVisitor, type Caller } from './caller';
import { connectedDidOf, disconnect, isBlocked } from './connections';
import { readPageMessage } from './page-message';
import { readPageLog, readPageRequest } from './page-request';
import {
  dropRequest,
  findRequest,
  nextSettlement,
  saveRequest,
  type PendingRequest,
} from './pending-requests';
import { abandon, DISCONNECTED, reject, REJECTED, sweepRequests } from './request-endings';
import { isSilenced, noteUnwantedRequest } from './silence';

type Call = Extract<PageMessage, { kind: 'page.call' }>;

/** Shorter than the 30 idle seconds after which a browser stops the worker. */
const PATIENCE_MS = 20_000;

const DONE: PageOutcome = { ok: true, json: 'null' };
const BUSY: PageOutcome = {
  ok: false,
  code: 'busy',
  message: 'Another request is waiting for approval.',
};

export async function answerPageMessage(
  wallet: Wallet,
  caller: Caller,
  unchecked: unknown,
): Promise<PageReply> {
  try {
    const message = readPageMessage(unchecked);
    if (message.kind === 'page.call') return await answerCall(wallet, caller, message);
    await wallet.exclusive(() => release(wallet, caller, message.id));
    return DONE;
  } catch (error) {
    // Any other failure would describe the wallet, which the page has no right to learn about.
    const code = error instanceof LogbookError ? error.code : undefined;
    if (error instanceof Error && (code === 'invalid_request' || code === 'unsupported')) {
      return { ok: false, code, message: error.message };
    }
    return DISCONNECTED;
  }
}

async function answerCall(wallet: Wallet, caller: Caller, call: Call): Promise<PageReply> {
  const admitted = await wallet.exclusive(() => admit(wallet, caller, call));
  if ('outcome' in admitted) return admitted.outcome;
  await admitted.settlement;
  return (await findRequest(wallet, call.id))?.settled?.outcome ?? 'pending';
}

async function release(wallet: Wallet, caller: Caller, id: string): Promise<void> {
  const request = await findRequest(wallet, id);
  if (!request || !isFrom(caller, request)) return;
  if (request.settled) await dropRequest(wallet, id);
  else await abandon(wallet, request);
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
    const outcome = await answerWithoutAsking(wallet, caller, call);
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
    const windowId = await wallet.platform.openApprovalWindow(request.id, request.context);
    await saveRequest(wallet, { ...request, windowId: windowId ?? null });
  } else if (!(await wallet.platform.isWindowOpen(request.windowId))) {
    await reject(wallet, request);
    return { outcome: REJECTED };
  }
  return { settlement: nextSettlement(request.id, PATIENCE_MS) };
}

async function answerWithoutAsking(
  wallet: Wallet,
  caller: Caller,
  { method, json }: Call,
): Promise<PageOutcome | undefined> {
  if (method === 'getConnection') return (await connectionOutcome(wallet, caller)) ?? DONE;
  if (method === 'disconnect') {
    await disconnect(wallet, caller);
    return DONE;
  }

  const log = method === 'witness' ? readPageLog(json) : undefined;
  if (log === undefined) readPageRequest(method, json, caller.origin);
  if ((await isBlocked(wallet, caller)) || (await isSilenced(wallet, caller))) return REJECTED;
  const connection = method === 'connect' ? await connectionOutcome(wallet, caller) : undefined;
  if (connection) return connection;
  if (await isBusy(wallet, caller)) return BUSY;
  if (log !== undefined) await requireValidLog(wallet, caller, log);
  return undefined;
}

/** Verifying is work, so a page that keeps sending bad logs is silenced. */
async function requireValidLog(wallet: Wallet, caller: Caller, log: string): Promise<void> {
  try {
    await readWitnessRequest(log, wallet.platform.now());
  } catch (error) {
    await noteUnwantedRequest(wallet, caller, 'abandonments');
    throw new LogbookError('invalid_request', codedError(error).message);
  }
}

async function connectionOutcome(wallet: Wallet, caller: Caller): Promise<PageOutcome | undefined> {
  const did = await connectedDidOf(wallet, caller);
  return did === undefined ? undefined : { ok: true, json: JSON.stringify({ did }) };
}

async function isBusy(wallet: Wallet, caller: Caller): Promise<boolean> {
  const waiting = await sweepRequests(wallet);
  return (
    waiting.length >= MAX_WAITING_REQUESTS ||
    waiting.some((request) => isSameVisitor(request, caller))
  );
}

function isFrom(caller: Caller, request: PendingRequest): boolean {
  return isSameVisitor(caller, request) && request.tabId === caller.tabId;
}
