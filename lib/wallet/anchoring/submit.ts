import { LogbookError } from '../../data/error';
import { quote } from '../../data/printable';
import { entryOf } from '../../did/log-file';
import { ledgerOf } from '../../did/method';
import { methodOf } from '../../methods/registry';
import { isSuccess } from '../../verifier/network';
import { amendIdentity, requireIdentity } from '../identities/identity';
import { readStoredEntry } from '../identities/stored-log';
import { exchangeFor } from '../publishing/inspect-host';
import type { Wallet } from '../wallet';
import { inspectNode } from './inspect-node';
import { NOT_ANCHORED } from './node-faults';
import { nodeFor } from './node-history';

/** The stored payload of the first operation that the node has not shown. It is never written anew. */
export async function nextOperation(
  wallet: Wallet,
  id: string,
): Promise<{ number: number; payload: string } | undefined> {
  const identity = await requireIdentity(wallet, id);
  const { version } = identity.head;
  const number = identity.hosted + 1;
  if (number > version.number) return undefined;
  const payload = ledgerOf(methodOf(version)).payloadOf(
    entryOf((await readStoredEntry(wallet, { ...version, number })).text),
  );
  return payload === undefined ? undefined : { number, payload };
}

/** Once an operation has left the wallet it may be anchored at any time, so it cannot be discarded. */
export function markOperationShared(
  wallet: Wallet,
  id: string,
  number: number,
  isShared = true,
): Promise<void> {
  return amendIdentity(wallet, id, ({ draft, head, released }) => ({
    released: Math.max(released, draft && number === head.version.number ? number - 1 : number),
    draft: draft && number === head.version.number ? { ...draft, isShared } : draft,
  }));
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
  const operation = await nextOperation(wallet, id);
  const { head, draft } = await requireIdentity(wallet, id);
  const ledger = ledgerOf(methodOf(head.version));
  const node = await nodeFor(wallet, ledger, head.version.document.id);
  if (!operation || node === undefined) return;

  await markOperationShared(wallet, id, operation.number);
  const reply = await exchangeFor(wallet).send(ledger.submitUrl(node), {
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
