// A presenter, who has only their own key, does not choose which checks run.
import { createPublicKey } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { verifyDocument, verifyJwt, verifySignIn } from '../../../lib/index';
import { bob, carol, dave, proofOver } from '../../support/forge';
import {
  asFile,
  codesOf,
  credentialWith,
  documentWith,
  ENVELOPES,
  FUTURE,
  ISSUER,
  ISSUER_URL,
  issuerHost,
  issuerKey,
  LIST_URL,
  listWith,
  PAST,
  presentationOf,
  sdJwtOf,
  sdJwtTool,
  statusAt,
  tokenOf,
  withProof,
} from '../../support/issuer';
import { fuzz } from '../../support/mutations';

const presenter = dave;
const host = issuerHost({ [LIST_URL]: asFile(withProof(listWith())) });
const expected = { origin: 'https://site.example', challenge: 'once' };

const signInHolding = (...items) => signInAt(host, ...items);

async function signInAt(network, ...items) {
  const payload = { iss: presenter.did, aud: expected.origin, nonce: expected.challenge };
  const vp = presentationOf(presenter.did, ...items);
  const jwt = await tokenOf({ ...payload, exp: Math.floor(Date.now() / 1000) + 60, vp }, presenter);
  return verifySignIn({ did: presenter.did, format: 'jwt', jwt }, { ...expected, ...network });
}

const degree = credentialWith({ type: ['VerifiableCredential', 'DegreeCredential'] });
const posing = { type: ['VerifiablePresentation', 'DegreeCredential'], issuer: ISSUER };
const byPresenter = (members) =>
  tokenOf({ iss: presenter.did, issuer: ISSUER, ...members }, presenter);

test.for([
  ['a presentation with an issuer', 'wrong_signer', () => withProof(posing, presenter)],
  [
    'a presentation with a subject',
    'invalid_document',
    () => withProof({ ...degree, ...posing }, presenter),
  ],
  ['a token with a vp', 'wrong_signer', () => byPresenter({ vp: {} })],
  ['a token with a vc', 'wrong_signer', () => byPresenter({ vc: {} })],
  ['a token with a vct', 'wrong_signer', () => byPresenter({ vct: 'degree' })],
  ['a token with a vc and a vp', 'invalid_document', () => byPresenter({ vc: {}, vp: {} })],
  [
    'an unsigned claim with an iss',
    'wrong_signer',
    () => ({ ...degree, issuer: presenter.did, iss: ISSUER }),
  ],
])('refuses %s that names someone who has not signed', async ([, code, make]) => {
  expect(await codesOf(signInHolding(await make()))).toBe(code);
});

test.for([
  ['expired', { validUntil: PAST }],
  ['revoked', { credentialStatus: statusAt(9) }],
  ['wrong_signer', { issuer: 'did:web:other.example' }],
])('withholding the type does not get past %s', async ([code, members]) => {
  const issued = await sdJwtOf({ ...degree, iss: ISSUER, ...members }, [
    'type',
    'credentialSubject',
  ]);
  expect(await codesOf(verifyJwt(`${issued.split('~')[0]}~`, host))).toBe(code);
});

test.for([
  ['expired', { ...presentationOf(ISSUER), validUntil: PAST }],
  ['expired', { note: 'plain', expirationDate: PAST }],
  ['revoked', { note: 'plain', credentialStatus: statusAt(9) }],
  ['wrong_signer', { note: 'plain', issuer: 'did:web:other.example' }],
  [['date_spelling'], { issuer: 'Acme Ltd', validUntil: 'next week' }],
])(
  'whatever names an issuer, a period or a status has it checked: %s',
  async ([outcome, content]) => {
    expect(await codesOf(verifyDocument(withProof(content), host))).toEqual(outcome);
  },
);

test.for(['JWT', 'vc+jwt'])('a token of the type %s takes no disclosures', async (typ) => {
  const issued = await sdJwtTool().issue(
    { ...degree, aud: 'elsewhere' },
    { _sd: ['aud'] },
    { header: { typ, kid: issuerKey.url } },
  );
  expect(await codesOf(verifyJwt(issued, host))).toBe('invalid_jwt');
});

test('credentials has what is held at any depth, with who signed it', async () => {
  const own = credentialWith({ issuer: presenter.did });
  const nested = withProof(presentationOf(presenter.did, await tokenOf(degree)), presenter);
  expect((await signInHolding(withProof(degree), nested, own)).credentials).toEqual([
    { issuer: ISSUER, content: withProof(degree) },
    { issuer: ISSUER, content: degree },
    { issuer: presenter.did, content: own },
  ]);
  expect(await signInHolding()).not.toHaveProperty('credentials');
});

/** What the issuer has signed. Only the first is sound. */
const ISSUED = [
  {},
  { validUntil: PAST },
  { validFrom: FUTURE },
  { credentialStatus: statusAt(9) },
].map((members, serial) => ({ ...degree, serial, ...members }));
const ISSUED_FORMS = [
  ...Object.values(ENVELOPES),
  (content) => sdJwtOf(content, ['type', 'credentialSubject', 'issuer', '@context']),
];

const isToken = (item) => typeof item === 'string';
const contentOf = (item) =>
  isToken(item) ? JSON.parse(Buffer.from(item.split('.')[1], 'base64url')) : item;
const unsigned = (item) =>
  Object.fromEntries(Object.entries(contentOf(item)).filter(([name]) => name !== 'proof'));
/** It leaves the signature as it was. */
const edited = (change) => (item) => {
  const content = JSON.parse(JSON.stringify({ ...contentOf(item), ...change(contentOf(item)) }));
  return isToken(item)
    ? item.replace(/\.[^.]*/, `.${Buffer.from(JSON.stringify(content)).toString('base64url')}`)
    : content;
};

const MOVES = {
  'adds the presentation type': edited(({ type = [] }) => ({
    type: [type, 'VerifiablePresentation'].flat(),
  })),
  'makes it a presentation': edited(() => ({
    type: 'VerifiablePresentation',
    credentialSubject: undefined,
  })),
  'removes the type': edited(() => ({ type: undefined })),
  'removes what limits it': edited(() => ({
    validUntil: undefined,
    validFrom: undefined,
    credentialStatus: undefined,
  })),
  'adds a vct': edited(() => ({ vct: 'degree' })),
  'adds a vp': edited(() => ({ vp: {} })),
  'becomes its holder': edited(() => ({ holder: presenter.did })),
  'becomes its iss': edited(() => ({ iss: presenter.did })),
  'becomes its issuer': edited(() => ({ issuer: presenter.did })),
  'withholds everything': (item) => (isToken(item) ? item.replace(/~.*/, '~') : item),
  'withholds one claim': (item) => (isToken(item) ? item.replace(/~[^~]+/, '') : item),
  'cuts it down to a JWT': (item) => (isToken(item) ? item.split('~')[0] : item),
  'takes the proof off': unsigned,
  'puts it in an envelope': (item) =>
    isToken(item)
      ? { type: 'EnvelopedVerifiableCredential', id: `data:application/vc+jwt,${item}` }
      : item,
  'signs it with a proof': (item) => withProof(unsigned(item), presenter),
  'adds a proof': (item) =>
    isToken(item)
      ? item
      : { ...item, proof: [item.proof ?? [], proofOver(unsigned(item), presenter)].flat() },
  'signs it as a token': (item) => tokenOf(unsigned(item), presenter),
  'signs it as a vc': (item) => tokenOf({ iss: presenter.did, vc: contentOf(item) }, presenter),
  'signs it as a vp': (item) => tokenOf({ iss: presenter.did, vp: contentOf(item) }, presenter),
  'nests it': (item) => withProof(presentationOf(presenter.did, item), presenter),
};

test('no reshaping names an issuer who did not sign, or gets past what that issuer refuses', async () => {
  const named = new Set();
  const moves = fc.array(fc.constantFrom(...Object.keys(MOVES)), { maxLength: 5 });
  await fuzz(
    1500,
    fc.constantFrom(...ISSUED),
    fc.constantFrom(...ISSUED_FORMS),
    moves,
    async (issued, secure, steps) => {
      let item = await secure(issued);
      for (const step of steps) item = await MOVES[step](item);
      const result = await signInHolding(item).catch(
        (error) => void expect(error.name).toBe('LogbookError'),
      );
      for (const { issuer, content } of result?.credentials ?? []) {
        named.add(issuer);
        const claimed = [content, content.vc ?? {}].flatMap((part) => [part.issuer, part.iss]);
        expect([undefined, issuer]).toEqual(expect.arrayContaining(claimed));
        if (issuer === presenter.did) continue;
        const { proof, iss, _sd, _sd_alg, ...claims } = content.vc ?? content;
        expect([issuer, issued.serial], JSON.stringify([proof, iss, _sd, _sd_alg])).toEqual([
          ISSUER,
          0,
        ]);
        expect(issued).toMatchObject(claims);
      }
    },
  );
  expect(named).toEqual(new Set([ISSUER, presenter.did]));
});

test.for([
  [['date_spelling'], 4_000_000_000],
  ['expired', 1_700_000_000],
  ['invalid_document', 1_700_000_000_000],
])('an end that is written as a number gives %s', async ([outcome, expirationDate]) => {
  expect(
    await codesOf(verifyDocument(withProof(credentialWith({ expirationDate })), host)),
  ).toEqual(outcome);
});

test('an envelope with a semicolon has its token checked', async () => {
  const id = `data:application/vc+jwt;${await tokenOf(degree, { ...presenter, url: issuerKey.url })}`;
  expect(await codesOf(signInHolding({ type: 'EnvelopedVerifiableCredential', id }))).toBe(
    'invalid_signature',
  );
});

test("a key binding that was made for another site does not prove a held credential's holder", async () => {
  const jwk = createPublicKey(carol.privateKey).export({ format: 'jwk' });
  const issued = await sdJwtOf({ iss: ISSUER, vct: 'degree', cnf: { jwk }, name: 'Carol' }, [
    'name',
  ]);
  const kb = { payload: { aud: 'https://other.example', nonce: 'theirs', iat: 1_700_000_000 } };
  const shown = await sdJwtTool(issuerKey, carol).present(issued, { name: true }, { kb });
  expect(await codesOf(signInHolding(issued))).toEqual(['holder_not_proven']);
  expect(await codesOf(signInHolding(shown))).toBe('wrong_origin');
});

test("a key that only signs in cannot issue a credential for someone else's presentation", async () => {
  const document = documentWith(
    { publicKeyMultibase: bob.multikey },
    { assertionMethod: [], authentication: ['#key'] },
  );
  const network = issuerHost({ [ISSUER_URL]: document });
  const degree = credentialWith({ credentialSubject: { id: dave.did, degree: 'PhD' } });
  expect(await codesOf(signInAt(network, withProof(degree)))).toBe('wrong_purpose');
  const wrapped = withProof(presentationOf(ISSUER, degree), issuerKey, {
    proofPurpose: 'authentication',
  });
  expect(await codesOf(signInAt(network, wrapped))).toBe('wrong_purpose');
});

test("a VCDM 1.1 token may keep its issuer's name beside its iss", async () => {
  const vc = credentialWith({ issuer: undefined });
  const token = await tokenOf({ iss: ISSUER, issuer: { name: 'University' }, vc });
  expect(await codesOf(verifyJwt(token, issuerHost()))).toEqual([]);
});

test.for([
  [
    'a document',
    () => verifyDocument(withProof(credentialWith({ exp: 1_700_000_000 })), issuerHost()),
  ],
  [
    "a token's vc",
    async () =>
      verifyJwt(
        await tokenOf({ iss: ISSUER, vc: credentialWith({ exp: 1_700_000_000 }) }),
        issuerHost(),
      ),
  ],
])('a past exp in %s is refused', async ([, verify]) => {
  expect(await codesOf(verify())).toBe('expired');
});

test('a tilde after a plain JWT is refused, since it would take items out of the payload', async () => {
  const terms = ['one', { '...': 'and so on' }];
  const token = await tokenOf({ iss: ISSUER, terms }, issuerKey, { typ: 'JWT' });
  expect(await codesOf(verifyJwt(`${token}~`, host))).toBe('invalid_jwt');
});

test('a context that the presenter added is not given as what the issuer signed', async () => {
  const content = credentialWith();
  const signed = withProof(content, issuerKey, { '@context': content['@context'] });
  const changed = { ...signed, '@context': [...content['@context'], { name: 'urn:other' }] };
  const result = await signInHolding(changed);
  expect(result.credentials[0].content).toEqual(signed);
});
