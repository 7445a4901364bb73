import { LogbookError, type Problem } from '../../data/error';
import { printable, quote } from '../../data/printable';
import { readJsonFile } from '../../did/file-kinds';
import { verifyChain } from '../../did/log/chain';
import { entryOf } from '../../did/log/log-file';
import { ledgerOf, type Answer, type DidMethod, type Ledger } from '../../did/method/method';
import { networkOfDid } from '../../methods/registry';
import type { Exchange } from '../../network/exchange';
import type { Network } from '../options';
import type { Resolution } from '../resolution';

const UNKNOWN_DID = 'did_not_found';

const TRUSTED: Problem = {
  code: 'trusted_node',
  message: "This is the node's answer. It is trusted, not verified.",
};
const UNCHECKED: Problem = {
  code: 'no_node',
  message:
    'No node was asked, so this is the state that the DID started with. Later changes, even a deactivation, would not show.',
};

/** `undefined` while the node does not know the DID. */
export async function askNode(
  ledger: Ledger,
  node: string,
  did: string,
  exchange: Exchange,
): Promise<Answer | undefined> {
  const url = ledger.stateUrl(node, did);
  const { status, body } = await exchange.send(url);
  if (status === 404) {
    // Any web server says 404. Taking its word would bring back a DID's first keys.
    if (new TextDecoder().decode(body).includes(UNKNOWN_DID)) return undefined;
    const message = `${printable(node)} does not answer as a Sidetree node does: its 404 lacks the code ${UNKNOWN_DID}. Check the node's address.`;
    throw new LogbookError('http_error', message);
  }
  // A deactivated DID comes with 410, and a full answer.
  if (status !== 200 && status !== 410)
    throw new LogbookError(
      'http_error',
      `The node answered with HTTP ${status}: ${quote(new TextDecoder().decode(body.subarray(0, 200)))}.`,
    );
  return ledger.readAnswer(did, readJsonFile(body, 'document'));
}

/** A node knows one network. Asked about another, it would say that nothing was ever published. */
export function nodeFor(
  did: string,
  { sidetreeNode, sidetreeMethod }: Network,
): string | undefined {
  return sidetreeMethod === undefined || sidetreeMethod === networkOfDid(did)
    ? sidetreeNode
    : undefined;
}

export async function resolveOnLedger(
  method: DidMethod,
  did: string,
  exchange: Exchange<Network>,
): Promise<Resolution> {
  const ledger = ledgerOf(method);
  const first = ledger.firstEntryOf(did);
  const entries = first === undefined ? [] : [entryOf(first)];
  // Checked even when there is a node, which would answer a broken long form with an empty document.
  const chain = await verifyChain(entries, undefined, method.entryCheck(Date.now()));
  if (chain.error) throw chain.error;

  const node = nodeFor(did, exchange.network);
  const answer = node === undefined ? undefined : await askNode(ledger, node, did, exchange);
  if (answer) return { ...answer, warnings: [TRUSTED] };
  const [version] = chain.versions;
  if (version)
    return {
      ...method.answerFor(version, { ...chain, entries }, false),
      warnings: [node === undefined ? UNCHECKED : TRUSTED],
    };
  throw new LogbookError(
    'not_found',
    node === undefined
      ? 'The short form of this DID resolves only through a node, and none is set for its network.'
      : 'The node does not know this DID.',
  );
}
