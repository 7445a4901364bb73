// A log can name any address as a former one. So a move counts only where the address that was left
// shows it, and moves are followed forward alone.
import { codedError, LogbookError, type Problem } from '../../data/error';
import { MAX_MOVES } from '../../data/limits';
import { renameDocument } from '../../did/document/edits';
import type { Version } from '../../did/log/version';
import { isHistoryOf, requireDid, requireHead, type History } from '../../resolver/history/history';
import { NOT_FOUND_CODES } from '../../resolver/resolution';
import type { SignerHistory, SignerRecord, SignerSource } from './signer-record';

/** The last renaming of each history. A long log would otherwise be renamed for every signature. */
const renamings = new WeakMap<Version[], { did: string; versions: Version[] }>();

/** What is known of a DID, at the newest address that its moves lead to. */
export async function recordAcrossMoves(source: SignerSource, did: string): Promise<SignerRecord> {
  const first = await source(did);
  return first.history ? follow(source, did, first) : first;
}

/** `later` is what an address has shown since it was first asked. */
async function follow(
  source: SignerSource,
  did: string,
  first: SignerHistory,
  later?: { name: string; record: SignerHistory },
): Promise<SignerHistory> {
  const visited = new Map([[did, first]]);
  let [name, record, longest] = [did, first, first.history];

  async function askAgainAt(asked: string): Promise<SignerHistory | undefined> {
    const answer = await visited.get(asked)?.askAgain?.();
    if (!answer || asked === did) return answer && follow(source, did, answer);
    return follow(source, did, first, { name: asked, record: answer });
  }

  for (let next = nameAfter(first, did); next !== undefined; next = nameAfter(record, name)) {
    if (visited.has(next)) return (await askAgainAt(next)) ?? refuseCircle(did, next);
    if (visited.size > MAX_MOVES)
      throw new LogbookError('too_large', `Only ${MAX_MOVES} moves of a DID are followed.`);
    try {
      record = requireOwnLog(next === later?.name ? later.record : await source(next), next);
    } catch (cause) {
      const obstacle = codedError(cause);
      if (NOT_FOUND_CODES.includes(obstacle.code)) return { history: longest, obstacle };
      const message = `${did} has moved to ${next}. ${obstacle.message}`;
      throw new LogbookError(obstacle.code, message, { cause });
    }
    longest = longerOf(longest, record.history, next);
    visited.set((name = next), record);
  }

  const askAgain = (): Promise<SignerHistory | undefined> => askAgainAt(name);
  if (name === did) {
    // It may have been away, and have come back.
    const isHere = first.history.versions.at(-1)?.document.id === did;
    return { ...first, history: isHere ? underName(first.history, did) : first.history, askAgain };
  }
  return {
    history: underName(record.history, did),
    warnings: [...(record.warnings ?? []), movedWarning(did, name)],
    movedTo: name,
    ...(longest !== record.history && { longer: underName(longest, did) }),
    askAgain,
  };
}

/** `undefined` if the DID is still there, or if the log is no evidence of where it went. */
function nameAfter({ history }: SignerHistory, name: string): string | undefined {
  const last = history.versions.at(-1)?.document.id;
  if (last === name || history.error || isFromWatcher(history)) return undefined;
  return isHistoryOf(history, name) ? last : undefined;
}

function refuseCircle(did: string, name: string): never {
  const message = `The moves of ${did} lead in a circle: the address of ${name} has not caught up with the others.`;
  throw new LogbookError('history_conflict', message);
}

function requireOwnLog(record: SignerRecord, name: string): SignerHistory {
  if (!record.history || isFromWatcher(record.history))
    throw new LogbookError('not_found', 'That address serves no log.');
  requireHead(record.history);
  requireDid(record.history, name);
  return record;
}

function isFromWatcher({ warnings }: History): boolean {
  return warnings.some(({ code }) => code === 'from_watcher');
}

/** An entry's id stands for all before it, so one comparison tells whether two logs are one history. */
function longerOf(earlier: History, later: History, name: string): History {
  const entry = Math.min(earlier.versions.length, later.versions.length);
  if (earlier.versions[entry - 1]?.versionId === later.versions[entry - 1]?.versionId)
    return earlier.versions.length > entry ? earlier : later;
  const message = `The history has forked: the log of ${name} is not the one that its former address shows.`;
  throw new LogbookError('history_conflict', message);
}

/** The history as if the DID had kept this name from when it first had it. */
function underName(history: History, did: string): History {
  const known = renamings.get(history.versions);
  if (known?.did === did) return { ...history, versions: known.versions };
  const since = history.versions.findIndex(({ document }) => document.id === did);
  const versions = history.versions.map((version, index) =>
    index < since || version.document.id === did
      ? version
      : { ...version, document: renameDocument(version.document, did) },
  );
  renamings.set(history.versions, { did, versions });
  return { ...history, versions };
}

function movedWarning(did: string, name: string): Problem {
  return { code: 'did_moved', message: `${did} has moved to ${name}, where its keys were judged.` };
}
