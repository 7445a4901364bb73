// Runs in the page's own world, so it holds no secret and no power: the page can rewrite it.
import icon from '../../assets/icon.svg?raw';
import { MAX_PAGE_REQUEST_BYTES } from '../data/limits';
import type { DidWallet, DidWalletAnnouncement } from '../protocol/page-api';
import { ANSWER_EVENT, CALL_EVENT, dispatchLines, linesOf } from '../protocol/page-messages';

/** The wallet's answers are trusted to have the type that `DidWallet` gives them. */
type AnswerParser<Result> = (json: string) => Result;

export function installProvider(): void {
  if (!window.isSecureContext) return;

  const waiting = new Map<string, (code: string, body: string) => void>();
  window.addEventListener(ANSWER_EVENT, (event) => {
    const [id = '', code = '', body = ''] = linesOf(event, 3);
    waiting.get(id)?.(code, body);
    waiting.delete(id);
  });

  const call = <Result>(method: string, request?: unknown): Promise<Result> =>
    new Promise((resolve, reject) => {
      const json = serialise(request);
      const id = crypto.randomUUID();
      const parseAnswer: AnswerParser<Result> = JSON.parse;
      waiting.set(id, (code, body) => {
        if (code === 'ok') resolve(parseAnswer(body));
        else reject(failure(code, body));
      });
      dispatchLines(CALL_EVENT, [id, method, json]);
    });

  const provider: DidWallet = Object.freeze({
    connect: () => call<{ did: string }>('connect'),
    getConnection: () => call<{ did: string } | null>('getConnection'),
    disconnect: () => call('disconnect').then(() => undefined),
    signIn: (request) => call('signIn', request),
    signDocument: (request) => call('signDocument', request),
    signJwt: (request) => call('signJwt', request),
    witness: (request) => call('witness', request),
  } satisfies DidWallet);

  // Another wallet may have come first. Both can still be found by their announcements.
  window.didWallet ??= provider;
  announceOnRequest(provider);
}

function announceOnRequest(provider: DidWallet): void {
  const info = Object.freeze({
    uuid: crypto.randomUUID(),
    name: 'Logbook',
    icon: `data:image/svg+xml,${encodeURIComponent(icon)}`,
    rdns: 'did-logbook',
  });
  const detail: DidWalletAnnouncement = Object.freeze({ info, provider });
  const announce = (): void =>
    void window.dispatchEvent(new CustomEvent('did-wallet:announce', { detail }));
  window.addEventListener('did-wallet:request', announce);
  announce();
}

function serialise(request: unknown): string {
  let json: unknown;
  try {
    json = JSON.stringify(request ?? {});
  } catch {
    // Reported below, along with values that have no JSON form at all.
  }
  if (typeof json !== 'string')
    throw failure('invalid_request', 'The request cannot be written as JSON.');
  if (json.length > MAX_PAGE_REQUEST_BYTES)
    throw failure('invalid_request', 'The request is larger than 1 MiB.');
  return json;
}

function failure(code: string, message: string): Error {
  return Object.assign(new Error(message), { code });
}
