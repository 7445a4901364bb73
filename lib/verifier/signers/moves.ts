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

async function follow(
  source: SignerSource,
  did: string,
  first: SignerHistory,
  later?: { name: string; record: SignerHistory },
): Promise<SignerHistory> {
  const names = [did];
  let [name, record, longest] = [did, first, first.history];
  const again = (): Pick<SignerHistory, 'askAgain'> => {
    const [{ askAgain }, asked] = [record, name];
    if (!askAgain) return {};
    return {
      async askAgain() {
        const answer = await askAgain();
        if (!answer || asked === did) return answer && follow(source, did, answer);
        return follow(source, did, first, { name: asked, record: answer });
      },
    };
  };

  for (let next = nameAfter(first, did); next !== undefined; next = nameAfter(record, name)) {
    requireForward(names, next);
    try {
      record = requireOwnLog(next === later?.name ? later.record : await source(next), next);
    } catch (cause) {
      const obstacle = codedError(cause);
      if (NOT_FOUND_CODES.includes(obstacle.code)) return { history: longest, obstacle };
      throw new LogbookError(obstacle.code, `${did} has moved to ${next}. ${obstacle.message}`, {
        cause,
      });
    }
    longest = longerOf(longest, record.history, next);
    names.push((name = next));
  }
  if (name === did) return { ...first, ...again() };
  return {
    history: underName(record.history, did),
    warnings: [...(record.warnings ?? []), movedWarning(did, name)],
    movedTo: name,
    ...(longest !== record.history && { longer: underName(longest, did) }),
    ...again(),
  };
}

/** `undefined` if the DID is still there, or if the log is no evidence of where it went. */
function nameAfter({ history }: SignerHistory, name: string): string | undefined {
  const last = history.versions.at(-1)?.document.id;
  if (last === name || history.error || isFromWatcher(history)) return undefined;
  return isHistoryOf(history, name) ? last : undefined;
}

function requireForward(names: string[], next: string): void {
  if (names.includes(next)) {
    const message = `The moves of ${names.at(0) ?? ''} lead in a circle: the address of ${next} has not caught up with the others.`;
    throw new LogbookError('history_conflict', message);
  }
  if (names.length > MAX_MOVES)
    throw new LogbookError('too_large', `Only ${MAX_MOVES} moves of a DID are followed.`);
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
