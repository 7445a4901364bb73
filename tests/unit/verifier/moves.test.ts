import { describe, expect, test } from 'vitest';
import { Accounts } from '../../../demo/accounts';
import {
  dereference,
  followMoves,
  HistoryCache,
  verifyDocument,
  verifyJwt,
} from '../../../lib/index';
import { checkSigned } from '../../../lib/lookup/check-signed';
import { readHistory } from '../../../lib/resolver/history/history';
import { signersInLog } from '../../../lib/verifier/signers/signer-source';
import { asLog, bob, carol, documentKeys, forgeEntries, timeOfEntry } from '../../support/forge';
import {
  codesOf,
  credentialWith,
  LIST_URL,
  listWith,
  packed,
  presentationOf,
  statusAt,
  tokenOf,
  withProof,
} from '../../support/issuer';
import { outcomeOf } from '../../support/rotated-did';
import { memoryHost } from '../../support/servers/memory-host';

const urlAt = (host) => `https://${host}.example/.well-known/did.jsonl`;
const nameAt = (host, scid = '{SCID}') => `did:webvh:${scid}:${host}.example`;
const keys = (key) => documentKeys({ key: [key, 'assertionMethod', 'authentication'] });
const move = (from, to) => ({ state: { id: nameAt(to), alsoKnownAs: [nameAt(from)] } });
const REVOKE = { state: keys(carol) };

/** A DID that starts at a.example, with bob's key. */
function history(...steps) {
  const first = { parameters: { portable: true }, state: keys(bob) };
  const entries = forgeEntries([first, ...steps], { address: 'a.example' });
  const name = (host) => nameAt(host, entries[0].parameters.scid);
  const as = (host, key = bob) => ({ ...key, did: name(host), url: `${name(host)}#key` });
  return {
    name,
    as,
    log: (length?) => asLog(entries.slice(0, length)),
    credential: (host, members = {}, key = bob) =>
      withProof(credentialWith({ issuer: name(host), ...members }), as(host, key)),
  };
}

const hosting = (logs, more = {}) =>
  memoryHost({
    ...Object.fromEntries(Object.entries(logs).map(([host, log]) => [urlAt(host), log])),
    ...more,
  });

const moved = history(move('a', 'b'), REVOKE);

test('a signature under the old name holds, and the result names both', async () => {
  const host = hosting({ a: moved.log(2), b: moved.log(2) });
  const expected = {
    did: moved.name('a'),
    keyId: `${moved.name('a')}#key`,
    movedTo: moved.name('b'),
    warnings: [{ code: 'did_moved' }],
  };
  expect(await verifyDocument(moved.credential('a'), host)).toMatchObject(expected);
  const token = await tokenOf({ iss: moved.name('a') }, moved.as('a'));
  expect(await verifyJwt(token, host)).toMatchObject(expected);
  expect(await verifyDocument(moved.credential('b'), host)).not.toHaveProperty('movedTo');
});

const fork = history(move('a', 'b'), { state: { note: 'fork' } });
const thrice = history(move('a', 'b'), move('b', 'c'), move('c', 'a'));

test.each([
  [
    'the new address has revoked the key',
    { a: moved.log(2), b: moved.log(3) },
    'invalid_signature',
  ],
  [
    'only the old address shows the revocation',
    { a: moved.log(3), b: moved.log(2) },
    'invalid_signature',
  ],
  ['the new address is gone', { a: moved.log(2) }, 'did_mismatch'],
  [
    'the new address is down',
    { a: moved.log(2), b: () => new Response('', { status: 503 }) },
    'http_error',
  ],
  ['the new address lacks the move', { a: moved.log(2), b: moved.log(1) }, 'did_mismatch'],
  ['the two have forked', { a: fork.log(3), b: moved.log(3) }, 'history_conflict'],
  ['the new log is broken', { a: moved.log(2), b: `${moved.log(2)}{}` }, 'invalid_entry'],
  ['only the new address tells of the move', { b: moved.log(2) }, 'not_found'],
  ['it has moved twice', { a: thrice.log(2), b: thrice.log(3), c: thrice.log(3) }, ['did_moved']],
  ['it has moved back', { a: thrice.log(4) }, []],
  [
    'the moves lead in a circle',
    { a: thrice.log(2), b: thrice.log(3), c: thrice.log(4) },
    'history_conflict',
  ],
])('where %s', async (_, logs, outcome) => {
  expect(await codesOf(verifyDocument(moved.credential('a'), hosting(logs)))).toEqual(outcome);
});

test('a key that only the old address shows signs nothing', async () => {
  const host = hosting({ a: moved.log(3), b: moved.log(2) });
  expect(await codesOf(verifyDocument(moved.credential('a', {}, carol), host))).toBe(
    'invalid_signature',
  );
});

test.each([
  [8, ['did_moved']],
  [9, 'too_large'],
])('a chain of %i moves', async (length, outcome) => {
  const hosts = ['a', ...Array.from({ length }, (_, index) => `h${index}`)];
  const long = history(...hosts.slice(1).map((to, index) => move(hosts[index], to)));
  const host = hosting(Object.fromEntries(hosts.map((name, index) => [name, long.log(index + 2)])));
  expect(await codesOf(verifyDocument(long.credential('a'), host))).toEqual(outcome);
});

test("a watcher's copy stands in for neither address", async () => {
  const watcher = {
    [`https://watcher.example/log?scid=${moved.name('a').split(':')[2]}`]: moved.log(2),
  };
  for (const logs of [{ b: moved.log(2) }, { a: moved.log(2) }]) {
    const network = { ...hosting(logs, watcher), watchers: ['https://watcher.example'] };
    expect(await codesOf(verifyDocument(moved.credential('a'), network))).toBe('did_mismatch');
  }
});

test('`at` reaches across the move', async () => {
  const host = hosting({ a: moved.log(2), b: moved.log(3) });
  const codesAt = (entry, network = host) =>
    codesOf(
      verifyDocument(moved.credential('a'), { ...network, at: new Date(timeOfEntry(entry)) }),
    );
  expect(await codesAt(0)).toEqual(['key_not_current', 'did_moved']);
  expect(await codesAt(1)).toEqual(['key_not_current', 'did_moved']);
  expect(await codesAt(2)).toBe('invalid_signature');
  const gone = hosting({ a: moved.log(2) });
  expect([await codesAt(0, gone), await codesAt(1, gone)]).toEqual([
    ['key_not_current'],
    'did_mismatch',
  ]);
});

test('a cache asks the new address again for a key that it lacks', async () => {
  const host = { ...hosting({ a: moved.log(2), b: moved.log(2) }), cache: new HistoryCache() };
  for (let round = 0; round < 2; round++) await verifyDocument(moved.credential('a'), host);
  expect(host.requests).toHaveLength(2);
  host.files.set(urlAt('b'), moved.log(3));
  expect(await codesOf(verifyDocument(moved.credential('a', {}, carol), host))).toEqual([
    'did_moved',
  ]);
  expect(await codesOf(verifyDocument(moved.credential('a'), host))).toBe('invalid_signature');
});

test.each([
  ['a', 'a'],
  ['a', 'b'],
  ['b', 'a'],
])(
  'a credential from %s.example is revoked by a list that is signed at %s.example',
  async (issuer, signer) => {
    const list = withProof(listWith({}, { issuer: moved.name(signer) }), moved.as(signer));
    const host = hosting(
      { a: moved.log(2), b: moved.log(2) },
      { [LIST_URL]: JSON.stringify(list) },
    );
    const verify = (index) =>
      verifyDocument(moved.credential(issuer, { credentialStatus: statusAt(index) }), host);
    await expect(verify(8)).resolves.toMatchObject({ did: moved.name(issuer) });
    expect(await codesOf(verify(9))).toBe('revoked');
  },
);

test("a list from an address that only claims the move is not the issuer's", async () => {
  const stray = history(move('a', 'c'));
  const list = withProof(listWith({}, { issuer: stray.name('c') }), stray.as('c'));
  const host = hosting({ a: moved.log(1), c: stray.log() }, { [LIST_URL]: JSON.stringify(list) });
  const credential = moved.credential('a', { credentialStatus: statusAt(8) });
  expect(await codesOf(verifyDocument(credential, host))).toBe('invalid_status');
});

test('a sign-in under the old name is refused, and the new address is not asked', async () => {
  const host = hosting({ a: moved.log(2), b: moved.log(2) });
  expect(await outcomeOf(bob, host, moved.name('a'))).toBe('did_mismatch');
  expect(host.requests).toHaveLength(1);
  expect(await outcomeOf(bob, host, moved.name('b'))).toBe('ok');
});

test('a given log speaks for both names, with its usual warning', async () => {
  const source = signersInLog(await readHistory(moved.log(2), () => undefined, Date.now()));
  const { movedTo, warnings } = await checkSigned(JSON.stringify(moved.credential('a')), source);
  expect([movedTo, ...warnings.map(({ code }) => code)]).toEqual([
    moved.name('b'),
    'given_log',
    'did_moved',
  ]);
});

test.each([
  [{ a: moved.log(2) }, 'verified'],
  [{}, 'invalid'],
])(
  'a whois credential about the old name counts only if its address agrees (%#)',
  async (logs, outcome) => {
    const credential = withProof(
      credentialWith({ issuer: carol.did, credentialSubject: { id: moved.name('a') } }),
      carol,
    );
    const whois = withProof(presentationOf(moved.name('b'), credential), moved.as('b'));
    const host = hosting(
      { ...logs, b: moved.log(2) },
      { 'https://b.example/whois.vp': JSON.stringify(whois) },
    );
    const { contentMetadata } = await dereference(`${moved.name('b')}/whois`, host);
    expect(contentMetadata.checks[0].outcome).toBe(outcome);
  },
);

describe("a site's accounts", () => {
  test('follow a move that the old address shows', async () => {
    const host = hosting({ a: moved.log(1) });
    const accounts = new Accounts(host);
    expect([await accounts.numberOf(carol.did), await accounts.numberOf(moved.name('a'))]).toEqual([
      1, 2,
    ]);
    for (const name of ['a', 'b']) host.files.set(urlAt(name), moved.log(2));
    expect(await followMoves(moved.name('a'), host)).toBe(moved.name('b'));
    expect(await accounts.numberOf(moved.name('b'))).toBe(2);
  });

  test('are not given to a log that only claims the move', async () => {
    const accounts = new Accounts(hosting({ a: moved.log(1), b: moved.log(2) }));
    expect([
      await accounts.numberOf(moved.name('a')),
      await accounts.numberOf(moved.name('b')),
    ]).toEqual([1, 2]);
  });
});

const back = history(move('a', 'b'), move('b', 'a'));

test("a log that only claims to have moved to a domain does not get that domain's whois", async () => {
  const twin = 'did:web:b.example';
  const asTwin = { ...carol, did: twin, url: `${twin}#key` };
  const about = withProof(
    credentialWith({ issuer: carol.did, credentialSubject: { id: twin } }),
    carol,
  );
  const claim = history({ state: { id: nameAt('b'), alsoKnownAs: [nameAt('a'), twin] } });
  const host = hosting(
    { a: claim.log() },
    {
      'https://b.example/.well-known/did.json': JSON.stringify({
        id: twin,
        verificationMethod: [
          {
            id: asTwin.url,
            type: 'Multikey',
            controller: twin,
            publicKeyMultibase: carol.multikey,
          },
        ],
        authentication: [asTwin.url],
      }),
      'https://b.example/whois.vp': JSON.stringify(
        withProof(presentationOf(twin, about), asTwin, { proofPurpose: 'authentication' }),
      ),
    },
  );
  const result = await dereference(`${claim.name('a')}/whois`, host);
  expect(result.contentMetadata.checks?.[0].outcome).not.toBe('verified');
});

test('a verdict for a time between two moves stays once the DID has moved back', async () => {
  const at = new Date(timeOfEntry(1));
  const verify = (length) =>
    codesOf(
      verifyDocument(back.credential('a'), {
        ...hosting({ a: back.log(length), b: back.log(length) }),
        at,
      }),
    );
  expect(await verify(2)).toEqual(['did_moved']);
  expect(await verify(3)).toBeInstanceOf(Array);
});

test('a cached copy does not turn a move back into a circle', async () => {
  const host = { ...hosting({ a: back.log(2), b: back.log(2) }), cache: new HistoryCache() };
  await dereference(back.name('a'), host);
  for (const name of ['a', 'b']) host.files.set(urlAt(name), back.log(3));
  expect(await codesOf(verifyDocument(back.credential('a'), host))).toBeInstanceOf(Array);
});

test('a cached copy of the old address does not refuse a list under the new name', async () => {
  const host = { ...hosting({ a: moved.log(1) }), cache: new HistoryCache() };
  await verifyDocument(moved.credential('a'), host);
  for (const name of ['a', 'b']) host.files.set(urlAt(name), moved.log(2));
  const list = withProof(listWith({}, { issuer: moved.name('b') }), moved.as('b'));
  host.files.set(LIST_URL, JSON.stringify(list));
  const credential = moved.credential('a', { credentialStatus: statusAt(8) });
  expect(await codesOf(verifyDocument(credential, host))).toBeInstanceOf(Array);
});

test('a list at a DID URL is read at the newest address', async () => {
  const twice = history(move('a', 'b'), move('b', 'c'));
  const id = `${twice.name('a')}/status`;
  const listOf = (subject) =>
    JSON.stringify(withProof(listWith(subject, { id, issuer: twice.name('a') }), twice.as('a')));
  const host = hosting(
    { a: twice.log(2), b: twice.log(3), c: twice.log(3) },
    {
      'https://b.example/status': listOf({ encodedList: `u${packed(Buffer.alloc(16_384))}` }),
      'https://c.example/status': listOf({}),
    },
  );
  const credentialStatus = statusAt(9, { statusListCredential: id });
  expect(await codesOf(verifyDocument(twice.credential('a', { credentialStatus }), host))).toBe(
    'revoked',
  );
});

test('accounts are not lost to a sign-in before the old address shows the move', async () => {
  const host = hosting({ a: moved.log(1), b: moved.log(2) });
  const accounts = new Accounts(host);
  const number = await accounts.numberOf(moved.name('a'));
  await accounts.numberOf(moved.name('b')).catch(() => undefined);
  host.files.set(urlAt('a'), moved.log(2));
  expect(await accounts.numberOf(moved.name('b'))).toBe(number);
});
