import { unlessRefused, type LogbookError } from '../../../data/error';
import { trimmedText } from '../../../data/text-file';
import { didFileUrl } from '../../../did/address/web-location';
import { joinEntries } from '../../../did/log/log-file';
import { readWitnessFile } from '../../../did/log/witnesses';
import { methodOf } from '../../../methods/registry';
import type { Exchange, Reply } from '../../../network/exchange';
import type { Fault, Loss } from '../../../protocol/api/publishing';
import {
  addressIn,
  markOf,
  ownResolving,
  sourceUrlOf,
  type ShownLog,
} from '../../identities/address';
import { awaitsRedated, findingOf, type Finding } from '../../identities/host-findings';
import { settledCount, settledOf, type Identity } from '../../identities/identity';
import { releasedCount } from '../../identities/published';
import { sharedLength, storableEntries, type StoredEntry } from '../../identities/stored-entry';
import type { OwnLog, OwnLogAt } from '../../identities/stored-log';
import {
  isSeenDatedAhead,
  readLogAt,
  shownLogOf,
  type HostAnswer,
  type LogReading,
} from '../../looks/read-log';
import type { Wallet } from '../../wallet';
import type { Comparison } from '../comparison';
import {
  brokenLog,
  foreignLog,
  forkedLog,
  newerLog,
  oldLog,
  staleWitnessFile,
  SUPERSEDED_LOG,
  untidyLog,
} from './faults';
import { fetchFault, logFetchFault, missingCors } from './fetch-faults';
import { dateFaults } from './host-clock';
import { unreadLoss } from './losses';
import { locationOf } from './site-files';
import { isFallbackPage } from './source-view';

/**
 * Fetches the log at an address and says how it stands to the wallet's own. It stores nothing.
 * `place` is `source` where the exchange reads what is uploaded, and not what is served.
 */
export async function compareWithHost(
  wallet: Wallet,
  exchange: Exchange,
  own: OwnLogAt,
  place: 'site' | 'source' = 'site',
): Promise<Comparison> {
  const { identity, log } = own;
  const now = wallet.platform.now();
  const settled = settledOf(identity)?.version;
  const method = methodOf(identity.head.version);
  const location = locationOf(identity, own.did);
  const url = didFileUrl(location, method.logFileName);
  const reading = await readLogAt(wallet, exchange, { id: identity.id, method, location });
  const { reply, error } = reading;
  const hostTime = reading.hostAnswer?.hostTime;
  const isCutOff =
    reply !== undefined && reading.hostAnswer?.defect !== null && isStartOf(log, reply.body);
  const hostAnswer = reading.hostAnswer && {
    ...reading.hostAnswer,
    url: place === 'site' ? url : sourceUrlOf(url),
    ...(reading.hostAnswer.defect === 'broken' && isCutOff && { defect: 'cut-off' as const }),
  };
  if (!hostAnswer || !reply || error) {
    return {
      finding: 'unavailable',
      hosted: 0,
      hostTime,
      hostAnswers: hostAnswer ? [hostAnswer] : [],
      faults: [
        ...(error ? [await logFetchFault(exchange, error, url, reply)] : []),
        ...dateFaults(settled, now, hostTime),
      ],
      losses:
        hostAnswer && error
          ? lossOfNoLog(exchange, identity, url, { hostAnswer, error, reply, isCutOff })
          : [],
    };
  }

  const { history } = hostAnswer;
  const shared = history ? sharedLength(method, log, storableEntries(history)) : 0;
  const shownLog = shownLogOf(hostAnswer, shared, now);
  const address = { ...addressIn(identity.hosts, hostAnswer.url), shownLog };
  const isRedated = awaitsRedated(identity.hosts, address, shownLog);
  // Once their date has come, entries that were signed again are a fork like any other.
  const found =
    isRedated && !isSeenDatedAhead(hostAnswer, now)
      ? 'differs'
      : findingOf(identity.hosts, address, settledCount(identity));
  const goesOn = shownLog.defect === null && shared === log.length && found === 'differs';
  const newest = goesOn ? history?.versions.at(-1) : settled;
  const faults = [
    ...logFaults(reading, shownLog, own, found),
    ...dateFaults(newest, now, hostTime),
    ...witnessFaults(reading),
    ...(reply.allowsAnyOrigin ? [] : [missingCors(url, reply)]),
    ...(history?.warnings ?? [])
      .filter(({ code }) => code === 'untidy_file' && !hostAnswer.crlf?.length)
      .map(untidyLog),
  ];
  const sentences = faults.slice(0, 1).map(({ cause }) => cause);
  return {
    finding: goesOn ? 'ahead' : found,
    hosted: ownResolving(shownLog),
    hostTime,
    faults,
    hostAnswers: [hostAnswer],
    losses:
      found === 'differs'
        ? [{ url, mark: shownLog.mark, kind: 'log', sentences }]
        : lossOfDraft(reading, shownLog, identity),
  };
}

/** The wallet's draft may have been approved and published from elsewhere. Only the witness file tells. */
function lossOfDraft(
  { witnessFile }: LogReading,
  { shared }: ShownLog,
  identity: Identity,
): Loss[] {
  const error = witnessFile?.shortfall;
  if (!error || error.code === 'witness_threshold_not_met' || shared <= settledCount(identity))
    return [];
  const stake =
    "The host's log has this wallet's draft in it. If that has been approved, publishing would undo it.";
  return [unreadLoss(witnessFile.url, `${error.message} ${stake}`)];
}

function logFaults(
  { hostAnswer, otherDid }: LogReading,
  { entries, shared, witnessed }: ShownLog,
  { identity, log }: OwnLog,
  finding: Finding,
): Fault[] {
  const settled = settledCount(identity);
  const error = hostAnswer?.history?.error;
  if (otherDid !== undefined) return [foreignLog(otherDid)];
  if (entries > shared && finding === 'behind') return [SUPERSEDED_LOG];
  if (shared < Math.min(entries, log.length)) return [forkedLog(shared + 1)];
  if (error) return [brokenLog(error)];
  if (entries < settled) return [oldLog(entries, settled)];
  return entries > shared || witnessed > settled ? [newerLog(entries - settled)] : [];
}

function witnessFaults({ hostAnswer, witnessFile }: LogReading): Fault[] {
  if (!witnessFile) return [];
  const { url, reply, shortfall } = witnessFile;
  const found = reply?.status === 200 ? reply : undefined;
  const cors = found && !found.allowsAnyOrigin ? [missingCors(url, found)] : [];
  if (!shortfall) return cors;
  if (shortfall.code !== 'witness_threshold_not_met')
    return [fetchFault(shortfall, url, reply), ...cors];
  const known = new Set(hostAnswer?.history?.versions.map(({ versionId }) => versionId));
  const records = (found && unlessRefused(() => readWitnessFile(found.body))) ?? [];
  const isNewer = records.some(({ versionId }) => !known.has(versionId));
  return [staleWitnessFile(shortfall, isNewer), ...cors];
}

function lossOfNoLog(
  exchange: Exchange,
  identity: Identity,
  url: string,
  {
    hostAnswer,
    error,
    reply,
    isCutOff,
  }: { hostAnswer: HostAnswer; error: LogbookError; reply?: Reply; isCutOff: boolean },
): Loss[] {
  if (error.code === 'not_found') return [];
  if (!reply || hostAnswer.digest === '') return [unreadLoss(url, error.message)];
  if (isCutOff) return [];
  if (!isFallbackPage(exchange, reply.body))
    return [
      { url, mark: markOf(hostAnswer), kind: 'log', sentences: [`It is no log. ${error.message}`] },
    ];
  // Where a log may be, the page may hide it.
  return releasedCount(identity) > 0 ? [unreadLoss(url, 'The host answers with a web page.')] : [];
}

/** Any other break could hide entries that are valid to a verifier which knows more. */
function isStartOf(log: StoredEntry[], served: Uint8Array): boolean {
  const text = unlessRefused(() => trimmedText(served));
  return text !== undefined && joinEntries(log.map((entry) => entry.text)).startsWith(text);
}
