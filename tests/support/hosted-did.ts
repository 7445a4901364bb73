import { memoryHost } from './servers/memory-host';
import { PASSWORD, PHRASE } from './secrets';
import { newWallet } from './test-wallet';

export const LOG = 'https://example.com/.well-known/did.jsonl';
export const ROTATE = { type: 'rotateKeys' };
export const MINUTE = 60_000;

/** A host that takes uploads. With `showsTime`, its answers have a Date that can be read. */
export function hostWithClock(showsTime = true) {
  const plain = memoryHost();
  const host = {
    ...plain,
    time: Date.UTC(2026, 0, 1),
    async fetch(url, init) {
      const response = await plain.fetch(url, init);
      if (showsTime) response.headers.set('date', new Date(host.time).toUTCString());
      return response;
    },
  };
  return host;
}

export async function browserOn(host, phrase = PHRASE) {
  const wallet = Object.assign(await newWallet(phrase), { fetch: host.fetch });
  await setClock(wallet, host.time);
  return wallet;
}

/** Unlocks again, since a jump of the clock can lock the wallet. */
export async function setClock(wallet, time) {
  wallet.time = time;
  await wallet.call('wallet.unlock', { password: PASSWORD });
}

export async function publishFrom(wallet, id, options = {}) {
  const { defaultUploadUrl: url } = await wallet.call('publishing.get', { id });
  await wallet.call('uploads.set', { id, url, username: '', password: '' });
  await wallet.call('host.publish', { id, ...options });
}

export async function publishedDid(options = {}, host = hostWithClock()) {
  const wallet = await browserOn(host);
  const id = await wallet.create(options);
  await publishFrom(wallet, id);
  return { host, wallet, ...(await wallet.get(id)) };
}

export async function restoredOn(host, did, phrase = PHRASE) {
  const wallet = await browserOn(host, phrase);
  await wallet.call('import.add', { name: 'Again', source: { kind: 'did', did } });
  return wallet;
}

/** The status after a look at the host, then the codes of what is wrong there. */
export async function checked(wallet, id) {
  await wallet.call('host.check', { id });
  const { faults } = (await wallet.call('publishing.get', { id })).lastCheck;
  return [(await wallet.get(id)).status, ...faults.map(({ code }) => code)];
}

/** For each key that a log has in use, whether this phrase alone derives it. */
export async function derivedBy(phrase, log, witnessFile?) {
  const source = { kind: 'log', log, witnessFile };
  const { keys } = await (await newWallet(phrase)).call('import.preview', { source });
  return keys.map((key) => key.source === 'phrase');
}
