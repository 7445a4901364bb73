import { deflateSync } from 'node:zlib';
import { createHeaderAndPayload, StatusList } from '@owf/token-status-list';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { HistoryCache, verifyDocument, verifyJwt } from '../../../../lib/index';
import { bob, dave } from '../../../support/forge';
import {
  asFile,
  BITS,
  codesOf,
  credentialWith,
  documentWith,
  ISSUER,
  ISSUER_URL,
  issuerHost,
  issuerKey,
  LIST_URL,
  listWith,
  packed,
  sdJwtOf,
  statusAt,
  tokenOf,
  withProof,
} from '../../../support/issuer';

afterEach(() => void vi.useRealTimers());

const fetchesOf = ({ requests }) => requests.filter(({ url }) => url === LIST_URL).length;
const tokenAt = (idx) =>
  sdJwtOf({ iss: ISSUER, vct: 'member', status: { status_list: { idx, uri: LIST_URL } } }, []);

function tokenList(statuses, bits, members = {}, { key = issuerKey, typ = 'statuslist+jwt' } = {}) {
  const claims = { iss: key.did, sub: LIST_URL, iat: 1_700_000_000 };
  const { payload } = createHeaderAndPayload(new StatusList(statuses, bits), claims, {
    alg: 'EdDSA',
  });
  return tokenOf({ ...payload, ...members }, key, { typ });
}

const outcomeAt = async (index, list, options = {}) =>
  codesOf(
    verifyJwt(await tokenAt(index), { ...issuerHost({ [LIST_URL]: await list }), ...options }),
  );

describe('a Token Status List', () => {
  test.for([1, 2, 4, 8])('is read with %i bits to an entry', async (bits) => {
    const statuses = [0, 1, 0, 0, 2, 3, 1, 0, 0, 0, 2, 1, 0, 3, 0, 1].map(
      (value) => value % 2 ** bits,
    );
    const list = await tokenList(statuses, bits);
    const outcomes = await Promise.all(statuses.map((_, index) => outcomeAt(index, list)));
    expect(outcomes).toEqual(
      statuses.map((value) => [[], 'revoked', 'suspended', 'invalid_status'][value]),
    );
    expect(await outcomeAt(statuses.length, list)).toBe('invalid_status');
  });

  test.for([
    ['is another list', { sub: `${LIST_URL}0` }],
    ['has expired', { exp: 1_700_000_001 }],
    ['has an odd size of entry', { status_list: { bits: 3, lst: 'eJxjAAAAAQAB' } }],
    ['is gzip', { status_list: { bits: 1, lst: packed(BITS) } }],
    ["is someone else's", {}, { key: dave }],
    ['is of another type', {}, { typ: 'JWT' }],
  ])('cannot be used if it %s', async ([, members, signing]) => {
    expect(await outcomeAt(0, tokenList([0], 1, members, signing))).toBe('invalid_status');
  });

  test('unpacks only so far', async () => {
    const lst = deflateSync(Buffer.alloc(17 << 20)).toString('base64url');
    expect(await outcomeAt(0, tokenList([0], 1, { status_list: { bits: 1, lst } }))).toBe(
      'too_large',
    );
  });

  test('gives a warning where it is not fetched', async () => {
    expect(await outcomeAt(0, tokenList([1], 1), { checkStatus: false })).toEqual([
      'status_not_checked',
    ]);
  });
});

test.for([
  [[], 0, '/status/1'],
  ['revoked', 9, '/status/1'],
  ['revoked', 9, '?service=%23files&relativeRef=/status/1'],
  ['invalid_status', 0, '/status/2'],
  ['status_unreachable', 0, '/status/1?service=files'],
])('a list at a DID URL gives %s for entry %i of %s', async ([outcome, index, tail]) => {
  const service = [
    { id: '#files', type: 'relativeRef', serviceEndpoint: 'https://issuer.example/' },
  ];
  const list = asFile(withProof(listWith({}, { id: LIST_URL })));
  const host = issuerHost({
    [ISSUER_URL]: documentWith({ publicKeyMultibase: bob.multikey }, { service }),
    [LIST_URL]: list,
    'https://issuer.example/status/2': list,
  });
  const credentialStatus = statusAt(index, { statusListCredential: ISSUER + tail });
  expect(
    await codesOf(verifyDocument(withProof(credentialWith({ credentialStatus })), host)),
  ).toEqual(outcome);
});

describe('with a cache', () => {
  const credential = withProof(credentialWith({ credentialStatus: statusAt(0) }));
  const revoked = asFile(
    withProof(listWith({ encodedList: `u${packed(Buffer.alloc(16_384, 255))}` })),
  );
  const inSeconds = (seconds) => new Date(Date.now() + seconds * 1000).toISOString();

  test('checks at once and in turn share one fetch', async () => {
    const host = issuerHost({ [LIST_URL]: asFile(withProof(listWith())) });
    const options = { ...host, cache: new HistoryCache() };
    await Promise.all(Array.from({ length: 50 }, () => verifyDocument(credential, options)));
    const other = withProof(credentialWith({ credentialStatus: statusAt(9) }));
    expect([await codesOf(verifyDocument(other, options)), fetchesOf(host)]).toEqual([
      'revoked',
      1,
    ]);
  });

  test.for([
    ['five minutes', 300, () => withProof(listWith())],
    ['five minutes, whatever its ttl', 300, () => withProof(listWith({ ttl: 86_400_000 }))],
    ['its ttl', 20, () => withProof(listWith({ ttl: 20_000 }))],
    ['its end', 30, () => withProof(listWith({}, { validUntil: inSeconds(30) }))],
    ["its proof's end", 40, () => withProof(listWith(), issuerKey, { expires: inSeconds(40) })],
  ])('a list is kept for %s', async ([, seconds, make]) => {
    vi.useFakeTimers({ toFake: ['Date'] });
    const host = issuerHost({ [LIST_URL]: asFile(make()) });
    const options = { ...host, cache: new HistoryCache() };
    await verifyDocument(credential, options);
    host.files.set(LIST_URL, revoked);
    vi.setSystemTime(Date.now() + (seconds - 1) * 1000);
    expect(await codesOf(verifyDocument(credential, options))).toEqual([]);
    vi.setSystemTime(Date.now() + 1000);
    expect(await codesOf(verifyDocument(credential, options))).toBe('revoked');
  });

  test("a token list's ttl is in seconds", async () => {
    vi.useFakeTimers({ toFake: ['Date'] });
    const cache = new HistoryCache();
    await outcomeAt(0, tokenList([0], 1, { ttl: 10 }), { cache });
    for (const outcome of [[], 'revoked']) {
      vi.setSystemTime(Date.now() + 5000);
      expect(await outcomeAt(0, tokenList([1], 1), { cache })).toEqual(outcome);
    }
  });

  test('a failure is not kept, and nor is anything without honoursTtl', async () => {
    const [keeping, asking] = [new HistoryCache(), new HistoryCache({ honoursTtl: false })];
    expect(await outcomeAt(0, undefined, { cache: keeping })).toBe('status_unreachable');
    expect(await outcomeAt(0, tokenList([0], 1), { cache: asking })).toEqual([]);
    for (const cache of [keeping, asking])
      expect(await outcomeAt(0, tokenList([1], 1), { cache })).toBe('revoked');
  });

  test("one issuer's list does not answer for another's credential", async () => {
    const host = issuerHost({
      [LIST_URL]: asFile(withProof(listWith({}, { issuer: dave.did }), dave)),
    });
    const options = { ...host, cache: new HistoryCache() };
    await verifyDocument(
      withProof(credentialWith({ issuer: dave.did, credentialStatus: statusAt(0) }), dave),
      options,
    );
    expect(await codesOf(verifyDocument(credential, options))).toBe('invalid_status');
  });
});

test.for([
  ['its id, a DID URL', {}, { id: `${ISSUER}/status/2` }],
  ["its subject's id", { id: 'https://issuer.example/status/2#list' }, { id: 'urn:uuid:2' }],
])('a list that is another one by %s does not stand in', async ([, subject, members]) => {
  const clear = listWith({ encodedList: `u${packed(Buffer.alloc(16_384))}`, ...subject }, members);
  const host = issuerHost({ [LIST_URL]: asFile(withProof(clear)) });
  const revoked = withProof(credentialWith({ credentialStatus: statusAt(9) }));
  expect(await codesOf(verifyDocument(revoked, host))).toBe('invalid_status');
});

test('a Token Status List needs no iss', async () => {
  const status_list = { bits: 1, lst: deflateSync(Buffer.alloc(16)).toString('base64url') };
  const list = await tokenOf({ sub: LIST_URL, iat: 1_700_000_000, status_list }, issuerKey, {
    typ: 'statuslist+jwt',
  });
  const token = await tokenOf({ iss: ISSUER, status: { status_list: { idx: 0, uri: LIST_URL } } });
  expect(await codesOf(verifyJwt(token, issuerHost({ [LIST_URL]: list })))).toEqual([]);
});
