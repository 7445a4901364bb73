// The owner's answer to entries from elsewhere. None is taken into the log before it.
import { LogbookError } from '../../data/error';
import type { Params } from '../../protocol/wallet-api';
import { branchLogs } from '../identities/address';
import type { Identity } from '../identities/identity';
import { withLog } from '../identities/rewrite-log';
import type { StoredEntry } from '../identities/stored-entry';
import { Keyring } from '../keys/keyring';
import type { Change } from '../storage/table';
import type { Wallet } from '../wallet';
import { withDisowned } from './disown';
import { questionOf } from './foreign-entries';

export async function answerForEntries(
  wallet: Wallet,
  identity: Identity,
  { digest, answer }: Params<'elsewhere.answer'>,
): Promise<Change[]> {
  const keyring = await Keyring.open(wallet);
  const question = await questionOf(wallet, identity, keyring);
  if (question?.view.digest !== digest)
    throw new LogbookError('stale_change', 'The DID has changed since this was shown. Look again.');
  const { branch, stored, theirs, history, view } = question;

  let answered = identity;
  let { overwritable } = identity.hosts;
  let taken: number | undefined;
  if (answer.kind === 'not-mine') {
    const added =
      branch.entries > theirs.length
        ? [{ number: theirs.length + 1, versionId: branch.versionId }]
        : history.versions.slice(branch.shared);
    const disowned = added.filter(({ versionId }) => !answer.except.includes(versionId));
    answered = withDisowned(identity, history.versions, disowned, keyring);
    taken = question.takenIfDisowned;
  } else if (!answer.keepsOwn) {
    taken = question.takenIfOwned;
    // Or else the dropped entries would be the next question, and its answer would undo this one.
    overwritable = [...overwritable, ...question.replacedIfOwned];
  } else if (!view.canOverwrite) {
    throw new LogbookError('invalid_request', 'The wallet has no entries of its own to keep.');
  }

  const hosts = {
    ...identity.hosts,
    dismissed: null,
    unanswered: identity.hosts.unanswered.filter(({ mark }) => mark !== branch.mark),
    // What is not taken has been read and refused, so publishing may replace it.
    overwritable: taken === theirs.length ? overwritable : [...overwritable, branch.mark],
  };
  const hasOwnBeyond = (taken ?? 0) <= branch.shared;
  const log = hasOwnBeyond
    ? [...theirs.slice(0, branch.shared), ...stored.slice(branch.shared)]
    : theirs
        .slice(0, taken)
        .map((entry, index): StoredEntry =>
          index < branch.shared ? entry : { ...entry, isAnswered: true },
        );
  const overtaken = [...identity.overtaken, ...(hasOwnBeyond ? [] : question.overtaken)];
  const { changes } = await withLog(
    wallet,
    { ...answered, hosts, overtaken },
    { stored, log, keyring },
  );
  return [branchLogs.delete(`${identity.id}/${branch.mark}`), ...changes];
}
