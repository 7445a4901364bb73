import { WellKnownDidVerifier } from '@sphereon/wellknown-dids-client';
import { expect, test } from 'vitest';
import { judge } from '../../../support/other-implementations/didwebvh-ts';
import {
  checked,
  hostWithClock,
  LOG,
  MINUTE,
  publishedDid,
  publishFrom,
  ROTATE,
  setClock,
} from '../../../support/hosted-did';
import { joseVerify } from '../../../support/other-implementations/jose';

const FILE = 'https://example.com/.well-known/did-configuration.json';
const LINK = { type: 'setDomainLinkage', on: true };
const DAY = 24 * 60 * MINUTE;
const entriesOn = (host) => JSON.parse(host.files.get(FILE)).linked_dids;

async function linked(options = {}) {
  const published = await publishedDid(
    options,
    Object.assign(hostWithClock(), { time: Date.now() - MINUTE }),
  );
  await published.wallet.change(published.id, LINK);
  await publishFrom(published.wallet, published.id);
  return published;
}

/** Sphereon judges the structure, and jose the signature, against the log as didwebvh-ts reads it. */
async function theirVerdict(host, did) {
  const { doc } = await judge(host.files.get(LOG));
  const verifier = new WellKnownDidVerifier({
    verifySignatureCallback: ({ credential }) =>
      joseVerify(credential, doc).then(
        () => ({ verified: true }),
        () => ({ verified: false }),
      ),
  });
  return (
    await verifier
      .verifyResource({ configuration: JSON.parse(host.files.get(FILE)), did })
      .catch((refusal) => refusal)
  ).status;
}

test('another implementation accepts the linkage, of the twin too', async () => {
  const { host, wallet, id, did, twinDid } = await linked({ twin: true });
  expect((await wallet.get(id)).services).toMatchObject([
    { type: 'LinkedDomains', endpoint: 'https://example.com' },
  ]);
  expect([await theirVerdict(host, did), await theirVerdict(host, twinDid)]).toEqual([
    'valid',
    'valid',
  ]);
  expect(await checked(wallet, id)).toEqual(['live']);
});

test('it is due again once its key has gone, and the next upload renews it', async () => {
  const { host, wallet, id, did, keys } = await linked();
  await wallet.change(id, { type: 'replaceKey', id: keys[1].id });
  host.files.set(LOG, await wallet.log(id));
  expect([await theirVerdict(host, did), await checked(wallet, id)]).toEqual([
    'invalid',
    ['host-behind', 'stale_file'],
  ]);
  await publishFrom(wallet, id);
  expect(await theirVerdict(host, did)).toBe('valid');
});

test('the wallet asks for an upload long before it expires', async () => {
  const { host, wallet, id } = await linked();
  await setClock(wallet, (host.time += 300 * DAY));
  expect((await wallet.call('wallet.health')).expiringLinkages).toMatchObject([{ id }]);
  expect(await checked(wallet, id)).toEqual(['live', 'expiring_file']);
  await publishFrom(wallet, id);
  expect((await wallet.call('wallet.health')).expiringLinkages).toEqual([]);
});

test("other DIDs' entries stay, also when this one's is dropped", async () => {
  const { host, wallet, id } = await linked();
  const [own] = entriesOn(host);
  const second = await wallet.create({ address: 'example.com/second' });
  await wallet.change(second, LINK);
  await publishFrom(wallet, second);
  const [theirs] = entriesOn(host);
  expect(entriesOn(host)).toEqual([theirs, own]);
  await wallet.change(id, { ...LINK, on: false });
  await publishFrom(wallet, id);
  expect([entriesOn(host), await checked(wallet, id)]).toEqual([[theirs], ['live']]);
});

test('a file that cannot be read is left alone, and the log goes out all the same', async () => {
  const { host, wallet, id } = await linked();
  host.files.set(FILE, () => new Response('', { status: 503 }));
  await wallet.change(id, ROTATE);
  await publishFrom(wallet, id);
  expect(host.requests.filter(({ method, url }) => method === 'PUT' && url === FILE)).toHaveLength(
    1,
  );
  expect(await checked(wallet, id)).toEqual(['host-behind', 'unchecked_file']);
});
