// Asks a host for as little of a log as it allows. Whatever is odd ends in a plain request.
import { codedError, LogbookError } from '../../data/error';
import { MAX_FETCH_BYTES } from '../../data/limits';
import { utf8Length } from '../../data/text-file';
import { joinEntries } from '../../did/log/log-file';
import type { History } from '../history/history';
import { isSuccess, requireFound, type Exchange, type Reply } from '../../network/exchange';

export interface FetchedLog {
  /** Absent if the host's log ends where the known one does. */
  log?: string | Uint8Array;
  etag?: string;
}

export async function fetchLog(
  url: string,
  exchange: Exchange,
  known: History | undefined,
  etag: string | undefined,
): Promise<FetchedLog> {
  const texts = known?.entries.map(({ text }) => text) ?? [];
  const last = texts.pop();
  // The tail starts with the last known entry, whose hash vouches for all that is skipped.
  const offset = known?.warnings.some(({ code }) => code === 'untidy_file')
    ? 0
    : texts.reduce((sum, text) => sum + utf8Length(text) + 1, 0);
  const whole = (reply: Reply): FetchedLog => ({ log: logIn(reply, url), etag: etagOf(reply) });
  if (last === undefined || (offset === 0 && etag === undefined))
    return whole(await exchange.send(url));

  const reply = await askForTail(url, exchange, offset, etag);
  if (reply?.status === 304) return { etag };
  if (reply && offset > 0 && isSuccess(reply.status)) {
    // The Rust did:webplus registry sends a part with the status 200.
    const tail = textOf(reply.body);
    if (tail?.startsWith(last) && offset + reply.body.length <= MAX_FETCH_BYTES) {
      const isNew = tail !== last && tail !== `${last}\n`;
      return { log: isNew ? joinEntries(texts) + tail : undefined, etag: etagOf(reply) };
    }
  }
  return whole(reply && isPlainAnswer(reply, texts[0]) ? reply : await exchange.send(url));
}

export function logIn(reply: Reply, url: string): Uint8Array {
  const { body } = requireFound(reply, url);
  // This is how a did:webplus registry answers for a DID that it does not have.
  if (body.length === 0)
    throw new LogbookError('not_found', `There is nothing at ${url} (an empty file).`);
  return body;
}

async function askForTail(
  url: string,
  exchange: Exchange,
  offset: number,
  etag: string | undefined,
): Promise<Reply | undefined> {
  const headers = {
    ...(offset > 0 && { range: `bytes=${offset}-` }),
    ...(etag !== undefined && { 'if-none-match': etag }),
  };
  try {
    return await exchange.send(url, { headers });
  } catch (error) {
    // In a browser, these headers can need a preflight, which static hosts refuse.
    if (codedError(error).code === 'unreachable') return undefined;
    throw error;
  }
}

/** Whether a request with no headers would have got the same. A browser may hide `Content-Range`. */
function isPlainAnswer({ status, body }: Reply, first: string | undefined): boolean {
  if (status !== 200) return [404, 410].includes(status) || (status > 501 && status < 600);
  return first === undefined || textOf(body.subarray(0, utf8Length(first))) === first;
}

function etagOf({ headers }: Reply): string | undefined {
  return headers.get('etag') ?? undefined;
}

function textOf(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
