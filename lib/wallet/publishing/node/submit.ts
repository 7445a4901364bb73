import { LogbookError } from '../../../data/error';
import { quote } from '../../../data/printable';
import { entryOf } from '../../../did/log/log-file';
import { ledgerOf } from '../../../did/method/method';
import { methodOf } from '../../../methods/registry';
import { isSuccess } from '../../../network/exchange';
import { ownResolving } from '../../identities/address';
import { amendIdentity, requireIdentity } from '../../identities/identity';
import { siteOf } from '../../identities/published';
import { readIdentityWithLog } from '../../identities/stored-log';
import type { Wallet } from '../../wallet';
import { inspectNode } from './inspect-node';
import { NOT_ANCHORED } from './node-faults';
import { nodeFor } from './node-history';

interface Operation {
  number: number;
  payload: string;
}

/** The stored payloads that the node has not shown, up to a gap. They are never written anew. */
export async function waitingOperations(wallet: Wallet, id: string): Promise<Operation[]> {
  const { identity, log } = await readIdentityWithLog(wallet, id);
  const ledger = ledgerOf(methodOf(identity.head.version));
  const { shownLog } = siteOf(identity);
  const anchored = shownLog ? ownResolving(shownLog) : 0;
  const waiting: Operation[] = [];
  for (const { text } of log.slice(anchored)) {
    const payload = ledger.payloadOf(entryOf(text));
    if (payload === undefined) break;
    waiting.push({ number: anchored + waiting.length + 1, payload });
  }
  return waiting;
}

/** Once an operation has left the wallet it may be anchored at any time, so it cannot be discarded. */
export function markOperationShared(
  wallet: Wallet,
  id: string,
  number: number,
  isShared = true,
): Promise<void> {
  return amendIdentity(wallet, id, ({ draft, head, released }) =>
    draft && number === head.version.number
      ? { draft: { ...draft, isShared } }
      : { released: { ...released, uploaded: Math.max(released.uploaded, number) } },
  );
}

export async function submitOperation(wallet: Wallet, id: string): Promise<void> {
  const {
    finding,
    faults: [fault],
  } = await inspectNode(wallet, id);
  if (
    finding === 'ahead' ||
    finding === 'differs' ||
    (finding === 'unavailable' && fault !== NOT_ANCHORED)
  ) {
    throw new LogbookError('history_conflict', `Nothing was submitted. ${fault?.cause ?? ''}`);
  }
  const [operation] = await waitingOperations(wallet, id);
  const { head, draft } = await requireIdentity(wallet, id);
  const ledger = ledgerOf(methodOf(head.version));
  const node = await nodeFor(wallet, ledger, head.version.document.id);
  if (!operation && finding === 'behind') {
    throw new LogbookError(
      'history_conflict',
      'Nothing was submitted. The node lacks operations that this wallet never saw. Wait for it, or name another.',
    );
  }
  if (!operation || node === undefined) return;

  await markOperationShared(wallet, id, operation.number);
  const reply = await wallet.exchange().send(ledger.submitUrl(node), {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: operation.payload,
  });
  const words = new TextDecoder().decode(reply.body.subarray(0, 500));
  if (!isSuccess(reply.status) && !ledger.isQueued(words)) {
    if (reply.status === 400)
      await markOperationShared(wallet, id, operation.number, draft?.isShared);
    throw new LogbookError(
      'http_error',
      `The node refused the operation (HTTP ${reply.status}): ${quote(words)}.`,
    );
  }
  await inspectNode(wallet, id);
}
