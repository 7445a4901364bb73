import { LogbookError } from '../../../data/error';
import { verifyChain } from '../../../did/log/chain';
import { entryOf } from '../../../did/log/log-file';
import { ledgerOf, type Answer, type DidMethod, type Ledger } from '../../../did/method/method';
import type { Version } from '../../../did/log/version';
import {
  readUnwitnessedHistory,
  requireHead,
  type History,
} from '../../../resolver/history/history';
import { askNode } from '../../../resolver/sources/ledger-node';
import { replay } from '../../identities/stored-log';
import { readSettings } from '../../storage/settings';
import type { Wallet } from '../../wallet';

/** The node that the user has named, if it is for this DID's network. */
export async function nodeFor(
  wallet: Wallet,
  ledger: Ledger,
  did: string,
): Promise<string | undefined> {
  const { sidetreeNode, sidetreeMethod } = await readSettings(wallet);
  return sidetreeNode !== '' && ledger.networkOf(did) === sidetreeMethod ? sidetreeNode : undefined;
}

/** A node's answer, read as the version that would follow `previous`. */
export async function trustedVersion(
  method: DidMethod,
  did: string,
  answer: Answer,
  previous: Version | undefined,
): Promise<Version> {
  const text = ledgerOf(method).trustedEntry(did, answer);
  return requireHead(await verifyChain([entryOf(text)], previous, method.entryCheck(Infinity)));
}

/** What can be known of a DID from its own text and from the node. */
export async function historyFromNode(
  wallet: Wallet,
  method: DidMethod,
  did: string,
): Promise<History> {
  const ledger = ledgerOf(method);
  const first = ledger.firstEntryOf(did);
  const texts = first === undefined ? [] : [first];
  const created =
    first === undefined ? undefined : requireHead(await readUnwitnessedHistory(first, Infinity));
  const node = await nodeFor(wallet, ledger, did);
  const answer =
    node === undefined
      ? undefined
      : await askNode(ledger, node, ledger.shortFormOf(did), wallet.exchange());
  if (
    answer &&
    !(created && ledger.isSameState(created, await trustedVersion(method, did, answer, created)))
  ) {
    texts.push(ledger.trustedEntry(did, answer));
  }
  if (texts.length === 0) {
    throw new LogbookError(
      'not_found',
      node === undefined
        ? 'Set a node for this network in Settings, or give the long form of the DID.'
        : 'The node does not know this DID. Give its long form.',
    );
  }
  const history = await replay(
    wallet,
    texts.map((text) => ({ text, approvals: [] })),
  );
  const message =
    node === undefined
      ? 'No node is set, so this is the state that the DID started with.'
      : "The node's answer is trusted, not verified.";
  return { ...history, warnings: [{ code: 'trusted_node', message }] };
}
