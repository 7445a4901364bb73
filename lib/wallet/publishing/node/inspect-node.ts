import type { Seed } from '../../../crypto/derivation';
import { multihashOf } from '../../../crypto/hash';
import { codedError } from '../../../data/error';
import { ledgerOf } from '../../../did/method/method';
import type { Version } from '../../../did/log/version';
import type { Fault } from '../../../protocol/api/publishing';
import type { History } from '../../../resolver/history/history';
import { askNode } from '../../../resolver/sources/ledger-node';
import { NODE_ADDRESS } from '../../identities/address';
import { amendIdentity, requireSettled } from '../../identities/identity';
import { siteOf } from '../../identities/published';
import { readIdentityWithLog, replay, type OwnLog } from '../../identities/stored-log';
import { findDerivedKeys } from '../../keys/find-keys';
import { Keyring } from '../../keys/keyring';
import type { KeyState } from '../../keys/key-state';
import type { Wallet } from '../../wallet';
import { recordCheck, type Comparison } from '../comparison';
import {
  NODE_LAGS,
  nodeFault,
  nodeHasMovedOn,
  nodeIsBehind,
  noNode,
  NOT_ANCHORED,
  TO_BE_OVERRIDDEN,
} from './node-faults';
import { nodeFor, trustedVersion } from './node-history';

/** Asks the node, and records what it shows. Only here does a waiting operation become done. */
export async function inspectNode(
  wallet: Wallet,
  id: string,
  timeoutMs?: number,
): Promise<Comparison> {
  const { identity, log } = await readIdentityWithLog(wallet, id);
  const startedAt = performance.now();
  const found = await compareWithNode(wallet, { identity, log }, timeoutMs).catch(
    (error: unknown) => unanswered(nodeFault(codedError(error))),
  );
  const { versionId, number } = identity.head.version;
  const isDone = found.hosted === number;
  if (isDone)
    await amendIdentity(wallet, id, ({ head }) =>
      head.version.versionId === versionId ? { draft: null } : {},
    );
  const checked = isDone ? { ...identity, draft: null } : identity;
  await recordCheck(wallet, { identity: checked, log }, found, startedAt);
  return found;
}

function unanswered(fault: Fault): Comparison {
  return { finding: 'unavailable', hosted: 0, hostAnswers: [], losses: [], faults: [fault] };
}

/** A node shows a state, which stands for the entries that lead to it. */
function shownLog(history: History, finding: Comparison['finding'], faults: Fault[]): Comparison {
  const { length } = history.versions;
  const digest = multihashOf(history.entries[length - 1]?.text ?? '');
  const hostAnswer = { url: NODE_ADDRESS, digest, history, witnessed: length, defect: null };
  const hosted = finding === 'ahead' || finding === 'differs' ? length - 1 : length;
  return { finding, faults, hosted, hostAnswers: [hostAnswer], losses: [] };
}

async function compareWithNode(
  wallet: Wallet,
  { identity, log }: OwnLog,
  timeoutMs?: number,
): Promise<Comparison> {
  const history = await replay(wallet, log);
  const { method, versions } = history;
  const upTo = (count: number): History => ({ ...history, versions: versions.slice(0, count) });
  const ledger = ledgerOf(method);
  const [head, settled] = [identity.head.version, requireSettled(identity).version];
  const did = head.document.id;
  const node = await nodeFor(wallet, ledger, did);
  if (node === undefined) return unanswered(noNode(ledger.networkOf(did)));
  const answer = await askNode(ledger, node, ledger.shortFormOf(did), wallet.exchange(timeoutMs));
  // A node that has never heard of an anchored DID needs its operations from the first.
  if (!answer || !ledger.isAnchored(answer))
    return {
      ...unanswered(NOT_ANCHORED),
      finding: siteOf(identity).newest > 0 ? 'behind' : 'unavailable',
      hostAnswers: [{ url: NODE_ADDRESS, digest: '', witnessed: 0, defect: 'no-log' }],
    };

  const shown = await trustedVersion(method, did, answer, settled);
  const hosted = versions.findLast((version) => ledger.isSameState(version, shown))?.number;
  if (hosted !== undefined && hosted >= settled.number)
    return shownLog(upTo(hosted), 'current', []);
  // What came after it may be only another node's word, and that node may have been the lagging one.
  const isOrderKnown = hosted === 1 ? !versions[0]?.isTrusted : !settled.isTrusted;
  if (hosted !== undefined && isOrderKnown)
    return shownLog(upTo(hosted), 'behind', [nodeIsBehind(hosted, settled.number)]);

  // A recovery overrides whatever has been done with the update key.
  const isRecovering = head.control.recoveryCommitment !== settled.control.recoveryCommitment;
  if (isRecovering && shown.control.recoveryCommitment === settled.control.recoveryCommitment)
    return shownLog(upTo(settled.number), 'current', [TO_BE_OVERRIDDEN]);
  const { seeds } = await Keyring.open(wallet);
  if (isEarlier(shown, requireSettled(identity), versions.slice(0, settled.number), seeds))
    return shownLog(upTo(settled.number - 1), 'behind', [NODE_LAGS]);
  const theirs = await replay(wallet, [
    ...log.slice(0, settled.number),
    { text: ledger.trustedEntry(did, answer), approvals: [] },
  ]);
  const isWaiting = identity.draft !== null;
  return shownLog(theirs, isWaiting ? 'differs' : 'ahead', [nodeHasMovedOn(isWaiting)]);
}

/** A lagging node may show a state that the wallet skipped. Taking it over would reuse a spent key. */
function isEarlier(shown: Version, own: KeyState, versions: Version[], seeds: Seed[]): boolean {
  const { recoveryCommitment } = shown.control;
  const hasSameRecoveryKey = recoveryCommitment === own.version.control.recoveryCommitment;
  const certain = own.version.isTrusted
    ? versions.slice(0, 1).filter(({ isTrusted }) => !isTrusted)
    : versions;
  if (
    !hasSameRecoveryKey &&
    certain.some(({ control }) => control.recoveryCommitment === recoveryCommitment)
  )
    return true;
  const [theirs, ours] = [findDerivedKeys([shown], seeds), own.keys].map(
    (keys) =>
      keys.find(({ path }) => path.role === (hasSameRecoveryKey ? 'update' : 'recovery'))?.path
        .entry,
  );
  return theirs !== undefined && ours !== undefined && theirs < ours;
}
