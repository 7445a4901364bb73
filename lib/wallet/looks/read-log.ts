// Asks an address for its log. It needs no key, and stores nothing.
import { codedError, type LogbookError } from '../../data/error';
import { didFileUrl, type WebLocation } from '../../did/address/web-location';
import type { DidMethod } from '../../did/method/method';
import { profileOf } from '../../methods/registry';
import { bodyIfPresent, isSuccess, type Exchange, type Reply } from '../../network/exchange';
import {
  readUnwitnessedHistory,
  withWitnesses,
  type History,
} from '../../resolver/history/history';
import { logIn } from '../../resolver/sources/fetch-log';
import { digestOf, markOf, type ShownLog } from '../identities/address';
import { isDatedAhead } from '../identities/dates';
import type { Wallet } from '../wallet';
import { hostTimeOf } from './host-time';

/** What an address answered, before it is compared with the wallet's log. */
export interface HostAnswer {
  url: string;
  /** Of the file. It is empty where there is none. */
  digest: string;
  /** The validly signed entries of this DID, approved or not, with the approvals that were found. */
  history?: History;
  witnessed: number;
  defect: ShownLog['defect'];
  /** The host's own clock, where it can be read. */
  hostTime?: number;
  /** As in `Address`. Absent where the file itself is not at hand. */
  crlf?: number[];
}

export interface LogReading {
  /** Absent where no answer came, which is all that being offline looks like. */
  hostAnswer?: HostAnswer;
  reply?: Reply;
  /** Why there is no log. */
  error?: LogbookError;
  /** The DID whose log is there, if it is another. */
  otherDid?: string;
  witnessFile?: { url: string; reply: Reply | undefined; shortfall: LogbookError | undefined };
}

/**
 * No clock has a say in which entries an address has. Their dates are judged apart.
 * `answer` is the address's, if it has been asked already.
 */
export async function readLogAt(
  { verified }: Wallet,
  exchange: Exchange,
  { id, method, location }: { id: string; method: DidMethod; location: WebLocation },
  answer?: Reply | LogbookError,
): Promise<LogReading> {
  const url = didFileUrl(location, method.logFileName);
  const blank = { url, digest: '', witnessed: 0 };
  let reply: Reply | undefined;
  let history: History;
  try {
    if (answer instanceof Error) throw answer;
    reply = answer ?? (await exchange.send(url));
    history = await readUnwitnessedHistory(logIn(reply, url), Infinity, verified.get(url));
  } catch (thrown) {
    const error = codedError(thrown);
    if (isSilence(error)) return { error };
    const digest = reply && isSuccess(reply.status) ? await digestOf(reply.body) : '';
    const hostTime = reply && (await hostTimeOf(reply, url, exchange));
    return { reply, error, hostAnswer: { ...blank, digest, hostTime, defect: 'no-log' } };
  }
  if (!history.error) verified.set(url, history);
  const hostTime = await hostTimeOf(reply, url, exchange);
  const seen = { ...blank, digest: await digestOf(reply.body), hostTime };
  const [first] = history.versions;
  if (first && first.scid !== id)
    return { reply, otherDid: first.document.id, hostAnswer: { ...seen, defect: 'other-did' } };

  const witnessUrl = didFileUrl(
    location,
    history.method.approving?.file?.name ?? method.logFileName,
  );
  let witnessReply: Reply | undefined;
  const { versions, approvals, error } = await withWitnesses(history, async () =>
    bodyIfPresent((witnessReply = await exchange.send(witnessUrl)), witnessUrl),
  );
  return {
    reply,
    witnessFile: {
      url: witnessUrl,
      reply: witnessReply,
      shortfall: error === history.error ? undefined : error,
    },
    hostAnswer: {
      ...seen,
      history: { ...history, approvals },
      witnessed: versions.length,
      crlf: crlfEntriesOf(history),
      defect: history.error ? 'broken' : null,
    },
  };
}

export function isSilence({ code }: LogbookError): boolean {
  return code === 'unreachable' || code === 'timeout';
}

/** `shared` is how many of its entries are the wallet's. */
export function shownLogOf(hostAnswer: HostAnswer, shared: number, at: number): ShownLog {
  const { history, witnessed, defect } = hostAnswer;
  const head = history?.versions.at(-1);
  const [entries, versionId] = [head?.number ?? 0, head?.versionId ?? ''];
  return { at, mark: markOf(hostAnswer), entries, versionId, shared, witnessed, defect };
}

/** Whether resolvers refuse what was seen for its date. */
export function isSeenDatedAhead({ history, hostTime }: HostAnswer, now: number): boolean {
  return isDatedAhead(history?.versions.at(-1), hostTime ?? now);
}

/** The numbers of the entries that end in CRLF, if the DID's host would refuse them without. */
export function crlfEntriesOf({ versions, entries }: History): number[] {
  const head = versions.at(-1);
  if (!head || !profileOf(head)?.keepsLineEnds) return [];
  return entries.flatMap(({ endsInCrlf }, index) => (endsInCrlf ? index + 1 : []));
}
