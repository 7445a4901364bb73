import { defaultFetch } from '#default-fetch';
import { LogbookError, messageOf } from '../data/error';
import { FETCH_TIMEOUT_MS, MAX_FETCH_BYTES, MIB } from '../data/limits';
import { printable } from '../data/printable';
import { unreachableMessage } from '../data/unreachable';
import { isLoopback } from '../did/address/web-location';
import type { Lookup } from './name-lookup';

export interface FetchOptions {
  /** The only way out to the network when given. Its owner answers for where names resolve to. */
  fetch?: typeof fetch;
  /** Lets hosts under `.localhost` be fetched, over plain HTTP. For trying things out. */
  allowLocalhost?: boolean;
  /** In Node, replaces the system's name lookup for the default fetch. */
  lookup?: Lookup;
}

export interface Reply {
  status: number;
  headers: Headers;
  body: Uint8Array;
  /** Whether a web page could have read this too. */
  allowsAnyOrigin: boolean;
  /** The browser applied the CORS rules, so it hides most headers, and lets few be sent. */
  isCrossOrigin?: boolean;
}

export interface Outgoing {
  method?: string;
  headers?: Record<string, string>;
  body?: string;
}

/** Requests that share one deadline, such as all those of one resolution. */
export class Exchange<Options extends FetchOptions = FetchOptions> {
  private readonly startedAt = performance.now();
  private signal: AbortSignal | undefined;

  constructor(
    readonly network: Options,
    private readonly timeoutMs = FETCH_TIMEOUT_MS,
  ) {}

  /** Made at the first request: most sign-ins are answered from a cache, and need no timer. */
  private get deadline(): AbortSignal {
    return (this.signal ??= AbortSignal.timeout(Math.max(0, this.leftMs)));
  }

  private get leftMs(): number {
    return Math.ceil(this.startedAt + this.timeoutMs - performance.now());
  }

  /** Time for a second source. However often it is given, it ends `ms` after this deadline. */
  overtime(ms: number): Exchange<Options> {
    return new Exchange(this.network, Math.max(0, ms + Math.min(0, this.leftMs)));
  }

  /** The body of a 200 answer. Any other outcome is a coded error. */
  async get(url: string): Promise<Reply> {
    return requireFound(await this.send(url), url);
  }

  async getIfPresent(url: string): Promise<Reply | undefined> {
    try {
      return await this.get(url);
    } catch (error) {
      if (error instanceof LogbookError && error.code === 'not_found') return undefined;
      throw error;
    }
  }

  async send(url: string, outgoing: Outgoing = {}): Promise<Reply> {
    requireAllowedUrl(url, this.network.allowLocalhost ?? false);
    try {
      return await this.untilDeadline(this.transfer(url, outgoing));
    } catch (cause) {
      if (cause instanceof LogbookError) throw cause;
      if (this.deadline.aborted) {
        const message = `${url} did not answer within ${this.timeoutMs / 1000} seconds.`;
        throw new LogbookError('timeout', message, { cause });
      }
      const message = unreachableMessage(url, printable(messageOf(cause)));
      throw new LogbookError('unreachable', message, { cause });
    }
  }

  /** Where an address that redirects leads, if that can be learnt. Nothing is read from there. */
  async destinationOf(url: string): Promise<string | undefined> {
    const ask = (redirect: RequestRedirect): Promise<Response> =>
      this.untilDeadline(this.request(url, { method: 'HEAD', redirect }));
    try {
      requireAllowedUrl(url, this.network.allowLocalhost ?? false);
      const { type, headers } = await ask('manual');
      // A browser hides the header, and tells only where following it has ended.
      const location =
        type === 'opaqueredirect' ? (await ask('follow')).url : headers.get('location');
      return location ? new URL(location, url).href : undefined;
    } catch {
      return undefined;
    }
  }

  private request(url: string, init: RequestInit): Promise<Response> {
    const send = this.network.fetch ?? defaultFetch(this.network.lookup);
    return send(url, {
      ...init,
      credentials: 'omit',
      cache: 'no-store',
      referrerPolicy: 'no-referrer',
      signal: this.deadline,
    });
  }

  private async transfer(url: string, outgoing: Outgoing): Promise<Reply> {
    const response = await this.request(url, { ...outgoing, redirect: 'manual' });
    const { status, headers } = response;
    // `redirected` gives away a supplied fetch that followed one in spite of being told not to.
    if (
      response.type === 'opaqueredirect' ||
      response.redirected ||
      (status >= 300 && status < 400 && !isAwaitedNotModified(status, outgoing))
    ) {
      void response.body?.cancel().catch(() => undefined);
      throw new LogbookError('redirected', `${url} redirects, and redirects are not followed.`);
    }
    // A browser that has applied the CORS check itself hides the header.
    const isCrossOrigin = response.type === 'cors';
    const allowsAnyOrigin = isCrossOrigin || headers.get('access-control-allow-origin') === '*';
    return {
      status,
      headers,
      allowsAnyOrigin,
      isCrossOrigin,
      body: await readBounded(response, url),
    };
  }

  /** A supplied fetch may ignore the signal, so the deadline is enforced here as well. */
  private untilDeadline<T>(work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const giveUp = (): void => reject(new Error('The deadline passed.'));
      if (this.deadline.aborted) giveUp();
      this.deadline.addEventListener('abort', giveUp);
      work.then(resolve, reject).finally(() => this.deadline.removeEventListener('abort', giveUp));
    });
  }
}

function isAwaitedNotModified(status: number, { headers }: Outgoing): boolean {
  return status === 304 && headers?.['if-none-match'] !== undefined;
}

export function bodyIfPresent(reply: Reply, url: string): Uint8Array | undefined {
  return [404, 410].includes(reply.status) ? undefined : requireFound(reply, url).body;
}

export function requireFound(reply: Reply, url: string): Reply {
  if (reply.status === 404 || reply.status === 410) {
    throw new LogbookError('not_found', `There is nothing at ${url} (HTTP ${reply.status}).`);
  }
  if (reply.status !== 200) {
    throw new LogbookError('http_error', `${url} answered with HTTP ${reply.status}.`);
  }
  return reply;
}

export function isSuccess(status: number): boolean {
  return status >= 200 && status < 300;
}

export function requireAllowedUrl(address: string, allowLocalhost: boolean): void {
  const refuse = (reason: string): LogbookError =>
    new LogbookError('address_refused', `${printable(address)} is not fetched: ${reason}.`);
  if (!URL.canParse(address)) throw refuse('it is not a URL');

  const { protocol, hostname, username, password } = new URL(address);
  // Without the look behind, a run of dots within the name takes quadratic time.
  const isLocal = isLoopback(hostname.replace(/(?<!\.)\.+$/, ''));
  if (isLocal && !allowLocalhost) throw refuse('hosts under .localhost must be allowed first');
  if (protocol !== 'https:' && !(isLocal && protocol === 'http:')) throw refuse('it is not HTTPS');
  if (!isLocal && /^[\d.]+$|^\[/.test(hostname)) throw refuse('its host is an IP address');
  if (username !== '' || password !== '') throw refuse('it holds a user name or password');
}

async function readBounded(response: Response, url: string): Promise<Uint8Array> {
  const reader = response.body?.getReader();
  const requireWithinLimit = (bytes: number): void => {
    if (bytes <= MAX_FETCH_BYTES) return;
    void reader?.cancel().catch(() => undefined);
    throw new LogbookError('too_large', `${url} is larger than ${MAX_FETCH_BYTES / MIB} MiB.`);
  };
  requireWithinLimit(Number(response.headers.get('content-length')) || 0);

  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let received = 0;
  for (let read = await reader?.read(); read && !read.done; read = await reader?.read()) {
    requireWithinLimit((received += read.value.length));
    chunks.push(read.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}
