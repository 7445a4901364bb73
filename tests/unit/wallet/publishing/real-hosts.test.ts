import { expect, test } from 'vitest';
import { verifyHistory } from '../../../../lib/index';
import {
  browserOn,
  hostWithClock,
  LOG,
  MINUTE,
  publishedDid,
  ROTATE,
  setClock,
} from '../../../support/hosted-did';

const answer =
  (status, headers = {}, body = '') =>
  () =>
    new Response(body, { status, headers });

async function adviceFor(respond) {
  const { wallet, host, id } = await publishedDid();
  host.files.set(LOG, respond(host.files.get(LOG)));
  await wallet.call('host.check', { id });
  const [{ cause, fix }] = (await wallet.call('publishing.get', { id })).lastCheck.faults;
  return `${cause} ${fix}`;
}

test.each([
  [
    'IIS',
    () => answer(404, { server: 'Microsoft-IIS/10.0' }),
    /Add the MIME type text\/jsonl for \.jsonl/,
    /GitHub/,
  ],
  [
    'nginx, with no file',
    () => answer(404, { server: 'nginx' }),
    /exactly that name/,
    /GitHub|IIS/,
  ],
  [
    'a single-page app',
    () => answer(200, {}, '<!doctype html><div id="app">'),
    /exempt \/\.well-known\/did\.jsonl from the rule that falls back/,
    /S3/,
  ],
  [
    'two CORS rules',
    (log) => answer(200, { 'access-control-allow-origin': '*, *' }, log),
    /doubled.*Remove one/,
    /without the header/,
  ],
  [
    'Cloudflare',
    () => answer(403, { 'cf-mitigated': 'challenge' }, '<html>'),
    /exempt .* from bot protection/,
    /S3/,
  ],
  [
    'a redirect',
    () => answer(301, { location: 'https://www.example.com/.well-known/did.jsonl' }),
    /to https:\/\/www\.example\.com\S+, and resolvers do not follow/,
    /S3/,
  ],
  ['a 403 from nginx', () => answer(403, { server: 'nginx' }), /readable by everyone/, /S3/],
  [
    'a 403 from S3',
    () => answer(403, {}, '<Error><Code>AccessDenied</Code></Error>'),
    /S3 answers 403 for a file that is missing/,
    /Cloudflare/,
  ],
])('the advice for %s', async (_, respond, said, unsaid) => {
  const advice = await adviceFor(respond);
  expect(advice).toMatch(said);
  expect(advice).not.toMatch(unsaid);
});

test('github.com is no address for a DID', async () => {
  const wallet = await browserOn(hostWithClock());
  await expect(wallet.create({ address: 'https://github.com/Alice' })).rejects.toThrow(
    /not yours to serve files from.*at alice\.github\.io,/,
  );
});

test.each([
  ["today's Date", 0],
  ["the origin's Date", 9 * MINUTE],
])('behind a cache that sends %s with an Age, only a fast clock is refused', async (_, dateLag) => {
  const { wallet, host, id } = await publishedDid();
  const log = host.files.get(LOG);
  wallet.fetch = async (url, init) => {
    if (url !== LOG) return host.fetch(url, init);
    const headers = { date: new Date(host.time - dateLag).toUTCString(), age: '540' };
    return new Response(log, { headers });
  };
  await expect(wallet.call('change.review', { id, edits: [ROTATE] })).resolves.toHaveProperty(
    'digest',
  );
  await setClock(wallet, host.time + 8 * MINUTE);
  await expect(wallet.change(id, ROTATE)).rejects.toMatchObject({ code: 'clock_ahead' });
});

test.each(['its address', 'a file'])(
  'a Swiss log with CRLF, from %s, goes on byte for byte',
  async (from) => {
    const { wallet, host, id, did } = await publishedDid({ profile: 'swiyu' });
    await wallet.change(id, ROTATE);
    const stored = (await wallet.log(id)).replaceAll('\n', '\r\n');
    host.files.set(LOG, stored);
    const other = await browserOn(host);
    const source = from === 'a file' ? { kind: 'log', log: stored } : { kind: 'did', did };
    if (from === 'a file') other.fetch = () => Promise.reject(new Error('offline'));
    await other.call('import.add', { name: 'Again', source });

    // The first wallet has never seen a CR, until it looks at the host.
    for (const browser of [other, wallet]) {
      await browser.change(id, ROTATE);
      const [{ content }] = await browser.call('identity.export', { id });
      expect(content.slice(0, stored.length)).toBe(stored);
      expect(await verifyHistory(content)).toMatchObject({ valid: true, versions: 3 });
    }
  },
);

test('any other log with CRLF is written clean', async () => {
  const { wallet, host, id } = await publishedDid();
  host.files.set(LOG, host.files.get(LOG).replaceAll('\n', '\r\n'));
  expect((await wallet.call('identity.export', { id }))[0].content).not.toContain('\r');
});
