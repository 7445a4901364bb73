import { createList } from '@digitalbazaar/vc-bitstring-status-list';
import { describe, expect, test } from 'vitest';
import { envelopeOf } from '../../../lib/credentials/forms';
import { verifyDocument, verifyJwt, verifySignIn } from '../../../lib/index';
import { checkSigned } from '../../../lib/lookup/check-signed';
import { signersOnNetwork } from '../../../lib/verifier/signers/signer-source';
import { listsForPeople } from '../../../lib/verifier/status/lists-for-people';
import { checkWhois } from '../../../lib/lookup/whois';
import { carol, dave } from '../../support/forge';
import { publishedDid } from '../../support/hosted-did';
import {
  asFile,
  BITS,
  codesOf,
  credentialWith,
  ENVELOPES,
  FUTURE,
  ISSUER,
  issuerHost,
  LIST_URL,
  listWith,
  packed,
  PAST,
  presentationOf,
  sdJwtOf,
  statusAt,
  tokenOf,
  withProof,
} from '../../support/issuer';

const hostOf = (list = withProof(listWith())) => issuerHost({ [LIST_URL]: asFile(list) });
const verify = (secured, options = hostOf()) =>
  codesOf((typeof secured === 'string' ? verifyJwt : verifyDocument)(secured, options));
const withStatus = (...status) =>
  withProof(credentialWith({ credentialStatus: statusAt(...status) }));
const altered = { ...withProof(credentialWith()), credentialSubject: { name: 'Eve' } };

const CREDENTIALS = [
  ['nothing amiss', {}, []],
  ['an earlier expirationDate', { validUntil: FUTURE, expirationDate: PAST }, 'expired'],
  ['an earlier validUntil', { validUntil: PAST, expirationDate: FUTURE }, 'expired'],
  ['a later issuanceDate', { validFrom: PAST, issuanceDate: FUTURE }, 'not_yet_valid'],
  ['no zone', { validFrom: '2025-01-01T00:00:00.123' }, ['date_spelling']],
  ['a zone with no colon', { validUntil: '2999-01-01 00:00:00+0100' }, ['date_spelling']],
  ['a null date', { validUntil: null }, ['date_spelling']],
  ['a date that reads two ways', { validUntil: '01/02/2999' }, 'invalid_document'],
  ['30 February', { validUntil: '2999-02-30T00:00:00' }, 'invalid_document'],
  ['another issuer', { issuer: { id: carol.did } }, 'wrong_signer'],
  ['a clear bit', { credentialStatus: statusAt(8) }, []],
  ['a set bit', { credentialStatus: [statusAt(10), statusAt(9)] }, 'revoked'],
  ['an unknown status', { credentialStatus: { type: 'Other' } }, ['status_not_checked']],
];

describe.each(Object.entries(ENVELOPES))('in %s', (_, secure) => {
  test.each(CREDENTIALS)(
    'a credential with %s gets one judgement everywhere',
    async (_, members, expected) => {
      const secured = await secure(credentialWith(members));
      expect(await verify(secured)).toEqual(expected);
      expect(await verify(withProof(presentationOf(dave.did, secured), dave))).toEqual(expected);
      const host = hostOf();
      const verdict = await checkSigned(
        asFile(secured),
        signersOnNetwork(host),
        undefined,
        listsForPeople(host),
      );
      expect(verdict.error?.code ?? verdict.warnings.map(({ code }) => code)).toEqual(expected);
    },
  );

  test.each([
    ['another holder', presentationOf(carol.did), 'wrong_signer'],
    ['its holder as an object', presentationOf({ id: dave.did }), []],
    ['an altered credential', presentationOf(dave.did, altered), 'invalid_signature'],
    ['an unsigned credential', presentationOf(dave.did, credentialWith()), 'invalid_proof'],
    [
      "the holder's own claims",
      presentationOf(dave.did, credentialWith({ issuer: dave.did })),
      ['self_asserted'],
    ],
    [
      'an address for a credential',
      presentationOf(dave.did, 'https://a.example/1'),
      'unsupported_feature',
    ],
    ['too many credentials', presentationOf(dave.did, ...Array(65).fill({})), 'too_large'],
  ])('a presentation with %s', async (_, presentation, expected) =>
    expect(await verify(await secure(presentation, dave))).toEqual(expected),
  );

  test('a status list is read', async () => {
    const host = hostOf(await secure(listWith()));
    expect([await verify(withStatus(9), host), await verify(withStatus(8), host)]).toEqual([
      'revoked',
      [],
    ]);
  });
});

test("a token's own end counts beside the credential's", async () =>
  expect(await verify(await tokenOf(credentialWith({ validUntil: FUTURE, exp: 1 })))).toBe(
    'expired',
  ));

test('nesting is bounded, in depth and in all', async () => {
  const wrap = (...items) => withProof(presentationOf(dave.did, ...items), dave);
  const sound = withProof(credentialWith());
  expect(await verify(wrap(wrap(wrap(sound))))).toEqual([]);
  expect(await verify(wrap(wrap(wrap(altered))))).toBe('invalid_signature');
  expect(await verify(wrap(wrap(wrap(wrap(sound)))))).toBe('too_deep');
  const half = wrap(...Array(32).fill(sound));
  expect(await verify(wrap(half, half))).toBe('too_large');
});

test('claims beside an enveloped token do not pass for signed', async () => {
  const envelope = envelopeOf(await tokenOf(credentialWith()));
  const present = (item) => verify(withProof(presentationOf(dave.did, item), dave));
  expect(await present(envelope)).toEqual([]);
  expect(await present({ ...envelope, credentialSubject: { name: 'Eve' } })).toBe(
    'unsupported_feature',
  );
});

test.each([
  { pay: 'Eve' },
  { issuer: carol.did },
  { type: ['Order', 'EnvelopedVerifiableCredential'] },
])('an envelope with %j is not verified by the token in it', async (members) => {
  const envelope = envelopeOf(await tokenOf(credentialWith()));
  const padded = { ...envelope, ...members };
  expect(await verify(envelope)).toEqual([]);
  expect(await verify(padded)).toBe('unsupported_feature');
  expect(await verify(withProof(presentationOf(dave.did, padded), dave))).toBe(
    'unsupported_feature',
  );
});

describe('status', () => {
  test("Digital Bazaar's list is read bit for bit", async () => {
    const list = await createList({ length: 131_072 });
    for (const index of [0, 7, 4711, 131_071]) list.setStatus(index, true);
    const host = hostOf(withProof(listWith({ encodedList: await list.encode() })));
    for (const index of [0, 1, 6, 7, 8, 4710, 4711, 131_070, 131_071])
      expect(await verify(withStatus(index), host)).toEqual(list.getStatus(index) ? 'revoked' : []);
  });

  const of2021 = listWith({ type: 'StatusList2021', encodedList: packed(BITS) });
  const suspension = { statusPurpose: 'suspension' };
  test.each([
    ['StatusList2021, set', [9, { type: 'StatusList2021Entry' }], of2021, 'revoked'],
    ['StatusList2021, clear', [8, { type: 'StatusList2021Entry' }], of2021, []],
    ['a suspension', [9, suspension], listWith(suspension), 'suspended'],
    ['a list for another purpose', [8], listWith(suspension), 'invalid_status'],
    ['a message', [9, { statusPurpose: 'message' }], listWith(), ['status_not_checked']],
    ['two bits an entry', [4, { statusSize: 2 }], listWith(), 'revoked'],
    ['an index as a number', [0, { statusListIndex: 8 }], listWith(), ['status_spelling']],
    ['a negative index', [-1], listWith(), 'invalid_status'],
    ['an index past the end', [131_072], listWith(), 'invalid_status'],
    ['an expired list', [8], listWith({}, { validUntil: PAST }), 'invalid_status'],
    [
      "another of the issuer's credentials",
      [8],
      listWith({ type: 'Profile' }, { id: 'urn:uuid:1', type: ['VerifiableCredential'] }),
      'invalid_status',
    ],
    ["another of the issuer's lists", [8], listWith({}, { id: `${LIST_URL}0` }), 'invalid_status'],
    [
      'a short list',
      [8],
      listWith({ encodedList: `u${packed(Buffer.alloc(2))}` }),
      ['status_spelling'],
    ],
    [
      'a list cut short',
      [8],
      listWith({ encodedList: `u${packed(BITS).slice(0, 40)}` }),
      'invalid_status',
    ],
    [
      'a list that unpacks too far',
      [8],
      listWith({ encodedList: `u${packed(Buffer.alloc(17 << 20))}` }),
      'too_large',
    ],
    ['no list', [8, { statusListCredential: `${LIST_URL}0` }], listWith(), 'status_unreachable'],
  ])('%s', async (_, status, list, expected) =>
    expect(await verify(withStatus(...status), hostOf(withProof(list)))).toEqual(expected),
  );

  test.each([
    ["someone else's", withProof(listWith({}, { issuer: dave.did }), dave)],
    ['unsigned', listWith()],
    ['altered', { ...withProof(listWith()), name: 'x' }],
    ['a web page', '<html>'],
  ])('a list that is %s says nothing', async (_, list) =>
    expect(await verify(withStatus(8), hostOf(list))).toBe('invalid_status'),
  );

  const listFetches = ({ requests }) => requests.filter(({ url }) => url.includes('status')).length;

  test('no list is fetched for a forgery, with checkStatus off, or at a refused address', async () => {
    const host = hostOf();
    expect(await verify({ ...withStatus(9), name: 'x' }, host)).toBe('invalid_signature');
    expect(await verify(withStatus(9), { ...host, checkStatus: false })).toEqual([
      'status_not_checked',
    ]);
    const plain = { statusListCredential: LIST_URL.replace('https', 'http') };
    expect(await verify(withStatus(9, plain), host)).toBe('status_unreachable');
    expect(listFetches(host)).toBe(0);
  });

  test("a list is fetched once, and is today's whatever the time asked about", async () => {
    const host = hostOf(withProof(listWith({}, { validFrom: '2025-06-01T00:00:00Z' })));
    const both = withProof(presentationOf(dave.did, withStatus(8), withStatus(9)), dave);
    expect(await verify(both, { ...host, at: new Date(PAST) })).toBe('revoked');
    expect(listFetches(host)).toBe(1);
  });

  test('the wallet fetches a list only when asked to check, and names a host out of reach', async () => {
    const { wallet, id } = await publishedDid();
    const host = hostOf();
    wallet.fetch = host.fetch;
    await wallet.call('credential.add', {
      id,
      file: await tokenOf(credentialWith({ credentialStatus: statusAt(9) })),
    });
    const [{ credential }] = (await wallet.call('credentials.list', { id })).credentials;
    expect(host.requests).toEqual([]);
    const check = () => wallet.call('signature.verify', { file: JSON.stringify(credential) });
    expect((await check()).verdict).toMatchObject({
      outcome: 'invalid',
      error: { code: 'revoked' },
    });
    host.files.set(LIST_URL, () => Promise.reject(new TypeError('Failed to fetch')));
    expect(await check()).toMatchObject({
      verdict: { outcome: 'unchecked' },
      unreachable: ['https://issuer.example'],
    });
  });
});

test('the wallet keeps an SD-JWT VC, and reads whom it is about', async () => {
  const { wallet, id, did } = await publishedDid();
  await wallet.call('credential.add', {
    id,
    file: await sdJwtOf({ iss: ISSUER, vct: 'Member', sub: did }, ['sub']),
  });
  expect((await wallet.call('credentials.list', { id })).credentials).toMatchObject([
    { kind: 'Member', issuer: ISSUER, isAboutDid: true },
  ]);
});

describe('a sign-in', () => {
  const [origin, challenge] = ['https://site.example', 'c-1'];
  const exp = Math.floor(Date.now() / 1000) + 300;
  const FORMS = {
    'data-integrity': async (vp) => ({
      presentation: withProof(vp, dave, {
        proofPurpose: 'authentication',
        domain: origin,
        challenge,
        expires: new Date(exp * 1000).toISOString(),
      }),
    }),
    jwt: async (vp) => ({
      jwt: await tokenOf({ iss: dave.did, aud: origin, nonce: challenge, exp, vp }, dave),
    }),
  };
  test.each(Object.entries(FORMS))('as %s has its credentials checked', async (format, make) => {
    const signInWith = async (credential) =>
      codesOf(
        verifySignIn(
          { did: dave.did, format, ...(await make(presentationOf(dave.did, credential))) },
          { origin, challenge, ...hostOf() },
        ),
      );
    expect(await signInWith(withStatus(8))).toEqual([]);
    expect(await signInWith(withStatus(9))).toBe('revoked');
    expect(await signInWith(altered)).toBe('invalid_signature');
  });
});

describe.each(Object.entries(ENVELOPES))('a whois in %s', (_, secure) => {
  const about = (id, members = {}) =>
    withProof(credentialWith({ credentialSubject: { id }, ...members }));
  const otherSuite = { ...about(dave.did), proof: { type: 'BbsBlsSignature2020' } };
  const outcomesOf = async (presentation, key = dave) => {
    const file = Buffer.from(`${asFile(await secure(presentation, key))}\n`);
    return (await checkWhois(file, { id: dave.did }, hostOf())).checks.map(
      ({ outcome }) => outcome,
    );
  };
  test.each([
    ['a credential about the DID', [about(dave.did)], ['verified', 'verified']],
    ['no credential', [], ['invalid']],
    ["only someone else's", [about(carol.did)], ['invalid', 'verified']],
    ['a revoked one', [about(dave.did, { credentialStatus: statusAt(9) })], ['invalid', 'invalid']],
    [
      'a presentation that names the DID as its subject',
      [withProof({ ...presentationOf(carol.did), credentialSubject: { id: dave.did } }, carol)],
      ['invalid', 'invalid'],
    ],
    ['one in a suite that is not supported', [otherSuite], ['unchecked', 'unchecked']],
  ])('with %s', async (_, credentials, expected) =>
    expect(await outcomesOf(presentationOf(dave.did, ...credentials))).toEqual(expected),
  );

  test('by someone else', async () =>
    expect(await outcomesOf(presentationOf(carol.did, about(dave.did)), carol)).toEqual([
      'invalid',
      'verified',
    ]));
});

test.each([
  ['no status', undefined, [false, false]],
  ['a list in which it stands', statusAt(1), [true, false]],
  ['a kind of status that is not read', { ...statusAt(1), type: 'Other' }, [false, true]],
])('with %s, people are told only what a list has said', async (_, status, expected) => {
  const members = {
    credentialSubject: { id: dave.did },
    ...(status && { credentialStatus: status }),
  };
  const [credential, host] = [withProof(credentialWith(members)), hostOf()];
  const source = signersOnNetwork(host);
  const verdict = await checkSigned(asFile(credential), source, undefined, listsForPeople(host));
  expect([verdict.isKnownUnrevoked, verdict.isStatusUnchecked]).toEqual(expected);

  const whois = Buffer.from(asFile(withProof(presentationOf(dave.did, credential), dave)));
  const [, check] = (await checkWhois(whois, { id: dave.did }, host)).checks;
  expect([check.outcome, check.isStatusUnchecked ?? false]).toEqual(['verified', expected[1]]);
});
