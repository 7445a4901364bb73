// Digital Bazaar's packages sign, and then the JSON is respelled so that the proof still holds.
import { sign } from 'node:crypto';
import { DataIntegrityProof } from '@digitalbazaar/data-integrity';
import { cryptosuite } from '@digitalbazaar/eddsa-rdfc-2022-cryptosuite';
import jsigs from 'jsonld-signatures';
import { describe, expect, test } from 'vitest';
import { unbaked } from '../../../lib/credentials/baked-badge';
import { PINNED_CONTEXTS } from '../../../lib/linked-data/contexts';
import { HistoryCache } from '../../../lib/resolver/cache/history-cache';
import { MAX_CREDENTIALS } from '../../../lib/verifier/verification';
import { verifyDocument } from '../../../lib/verifier/verify-document';
import {
  asFile,
  codesOf,
  credentialWith,
  ISSUER,
  issuerHost,
  issuerKey,
  LIST_URL,
  listWith,
  PAST,
  presentationOf,
  statusAt,
  withProof,
} from '../../support/issuer';

const V2 = 'https://www.w3.org/ns/credentials/v2';
const ANY_TERM = 'https://www.w3.org/ns/credentials/undefined-terms/v2';
const BADGES = 'https://purl.imsglobal.org/spec/ob/v3p0/context-3.0.3.json';
const OWN = 'https://issuer.example/context';
const CRED = 'https://www.w3.org/2018/credentials#';
const TERMS = 'https://www.w3.org/ns/credentials/undefined-term#';
const XSD = 'http://www.w3.org/2001/XMLSchema#';
const MEMBER = 'did:example:member';

function signed(document, contexts = {}) {
  const signer = {
    id: issuerKey.url,
    algorithm: 'Ed25519',
    sign: async ({ data }) => sign(null, data, issuerKey.privateKey),
  };
  return jsigs.sign(structuredClone(document), {
    suite: new DataIntegrityProof({ signer, cryptosuite }),
    purpose: new jsigs.purposes.AssertionProofPurpose(),
    documentLoader: async (url) => ({
      documentUrl: url,
      document: structuredClone(PINNED_CONTEXTS.get(url) ?? contexts[url]),
    }),
  });
}

/** The codes of the warnings, or the code of the refusal. */
const verdictOf = (document, options = {}, files = {}) =>
  codesOf(verifyDocument(document, { fetch: issuerHost(files).fetch, ...options }));

const expectRefused = (verdict) => expect(verdict, 'it was accepted').toBeTypeOf('string');
const expectRefusedOrWarned = (verdict) => expect(verdict, 'it passed in silence').not.toEqual([]);

const claiming = (credentialSubject, members = {}) =>
  credentialWith({ '@context': [V2, ANY_TERM], credentialSubject, ...members });

const badgeWith = (subject = {}, achievement = {}) =>
  credentialWith({
    '@context': [V2, BADGES],
    type: ['VerifiableCredential', 'OpenBadgeCredential'],
    issuer: { id: ISSUER, type: ['Profile'], name: 'Example Guild' },
    validFrom: PAST,
    credentialSubject: {
      id: MEMBER,
      type: ['AchievementSubject'],
      achievement: {
        id: 'https://issuer.example/first-aid',
        type: ['Achievement'],
        name: 'First aid',
        description: 'One day of training',
        criteria: { narrative: 'Attended' },
        ...achievement,
      },
      ...subject,
    },
  });

describe('a respelled document', () => {
  test('cannot hide its expiry under a second spelling of its id', async () => {
    const id = 'https://issuer.example/credential?id=7';
    const expired = await signed(
      claiming({ id: MEMBER }, { id, validUntil: PAST, evidence: { supports: { id } } }),
    );
    expect(await verdictOf(expired)).toBe('expired');
    const { validUntil, ...rest } = expired;
    // A term whose IRI ends in a question mark is a prefix.
    const context = [V2, ANY_TERM, { 'credential?': 'https://issuer.example/credential?' }];
    const supports = { id: 'credential?:id=7', type: 'VerifiableCredential', validUntil };
    expectRefused(await verdictOf({ ...rest, '@context': context, evidence: { supports } }));
  });

  test('cannot show the subject under an id that was not signed', async () => {
    const credential = await signed(claiming({ id: 'https://school.example/people?id=7', a: 1 }));
    expect(await verdictOf(credential)).toEqual([]);
    credential['@context'].push({ 'people?': 'https://school.example/people?' });
    credential.credentialSubject.id = 'people?:id=7';
    expectRefused(await verdictOf(credential));
  });

  test('cannot escape its expiry by putting another node at the top', async () => {
    const [id, exam] = ['https://issuer.example/credentials/7', 'https://issuer.example/exams/7'];
    const evidence = { id: exam, supports: { id } };
    const expired = await signed(claiming({ id: MEMBER }, { id, validUntil: PAST, evidence }));
    expect(await verdictOf(expired)).toBe('expired');
    const { '@context': context, proof, ...rest } = expired;
    const supports = { ...rest, evidence: exam };
    expectRefusedOrWarned(await verdictOf({ '@context': context, id: exam, supports, proof }));
  });

  test("cannot hide its expiry in the issuer, when it has the issuer's id", async () => {
    const expired = await signed(credentialWith({ id: ISSUER, validUntil: PAST }));
    expect(await verdictOf(expired)).toBe('expired');
    const { validUntil, ...rest } = expired;
    const issuer = { id: ISSUER, type: 'VerifiableCredential', validUntil };
    expectRefused(await verdictOf({ ...rest, issuer }));
  });

  test('cannot silently move a claim out of a subject that is also the issuer', async () => {
    const credential = await signed(claiming({ id: ISSUER, licence: 'B', restriction: 'by day' }));
    expect(await verdictOf(credential)).toEqual([]);
    const { restriction, ...credentialSubject } = credential.credentialSubject;
    const issuer = { id: ISSUER, restriction };
    expectRefusedOrWarned(await verdictOf({ ...credential, issuer, credentialSubject }));
  });

  test('cannot silently move the whole of a claim to another mention of its id', async () => {
    const licence = { id: 'https://issuer.example/licences/7', restriction: 'by day' };
    const credential = await signed(claiming({ id: MEMBER, licence }, { evidence: licence.id }));
    const credentialSubject = { id: MEMBER, licence: { id: licence.id } };
    expectRefusedOrWarned(await verdictOf({ ...credential, credentialSubject, evidence: licence }));
  });

  test.each([
    ['nests members', { details: '@nest' }, (validUntil) => ({ details: { validUntil } })],
    [
      'has a second name for it',
      { lapses: { '@id': `${CRED}validUntil`, '@type': `${XSD}dateTime` } },
      (lapses) => ({ lapses }),
    ],
  ])('cannot hide its expiry through a given context that %s', async (_, terms, respell) => {
    const contexts = { [OWN]: { '@context': terms } };
    const expired = await signed(credentialWith({ validUntil: PAST }));
    expect(await verdictOf(expired, { contexts })).toBe('expired');
    const { validUntil, ...rest } = expired;
    const respelled = { ...rest, '@context': [V2, OWN], ...respell(validUntil) };
    expectRefused(await verdictOf(respelled, { contexts }));
  });

  test.each([
    ['false', false],
    ['42', 42],
  ])('cannot turn the text "%s" into another JSON type', async (text, value) => {
    const credential = await signed(claiming({ answer: text }));
    expect(await verdictOf(credential)).toEqual([]);
    credential['@context'].push({ answer: { '@id': `${TERMS}answer`, '@type': `${XSD}string` } });
    credential.credentialSubject.answer = value;
    expectRefused(await verdictOf(credential));
  });

  test("cannot turn a badge's false into text, which reads as true", async () => {
    const identity = {
      type: 'IdentityObject',
      identityType: 'emailAddress',
      identityHash: 'zoe@school.example',
      hashed: false,
    };
    const badge = await signed(badgeWith({ identifier: [identity] }));
    expect(await verdictOf(badge)).toEqual([]);
    badge.credentialSubject.identifier[0].hashed = 'false';
    expectRefused(await verdictOf(badge));
  });

  test('cannot make a credential of a plain document with an empty subject', async () => {
    const note = await signed({ '@context': [V2], name: 'Minutes of the meeting' });
    const presenting = (item) => verdictOf(withProof(presentationOf(ISSUER, item)));
    expect(await presenting(note)).toBe('unsupported_feature');
    const context = [V2, { credentialSubject: `${CRED}credentialSubject` }];
    expectRefused(await presenting({ ...note, '@context': context, credentialSubject: [] }));
  });

  test('cannot silently gain an empty claim that nobody signed', async () => {
    const credential = await signed(claiming({ id: MEMBER, name: 'Zoë' }));
    Object.assign(credential.credentialSubject, { revoked: null, termsOfUse: [] });
    expectRefusedOrWarned(await verdictOf(credential));
  });

  test("cannot silently carry unsigned members in its proof's @context", async () => {
    const credential = await signed(credentialWith());
    credential.proof['@context'] = { approvedBy: 'The ministry' };
    expectRefusedOrWarned(await verdictOf(credential));
  });
});

describe('given contexts', () => {
  const PART = 'https://issuer.example/context-part';
  const grades = { '@context': { grade: 'https://issuer.example/terms#grade' } };

  test('are refused with @import, which would reach later calls', async () => {
    const contexts = {
      [OWN]: { '@context': { '@version': 1.1, '@import': PART } },
      [PART]: grades,
    };
    const credential = await signed(claiming({ grade: 'A' }, { '@context': [V2, PART] }), contexts);
    const importing = [V2, contexts[OWN]['@context']];
    expect(await verdictOf({ ...credential, '@context': [V2, OWN] }, { contexts })).toBe(
      'unsupported_feature',
    );
    const given = { contexts: { [PART]: grades } };
    expect(await verdictOf({ ...credential, '@context': importing }, given)).toBe(
      'unsupported_feature',
    );
    expect(await verdictOf(credential, given)).toEqual([]);
  });

  test('do not reach a later call through a cached status list', async () => {
    const contexts = { [OWN]: { '@context': { note: 'https://issuer.example/terms#note' } } };
    const list = await signed(listWith({}, { '@context': [V2, OWN] }), contexts);
    const files = { [LIST_URL]: asFile(list) };
    const credential = await signed(credentialWith({ credentialStatus: statusAt(1) }));
    const cache = new HistoryCache();
    expect(await verdictOf(credential, { cache }, files)).toBe('unsupported_feature');
    expect(await verdictOf(credential, { cache, contexts }, files)).toEqual([]);
    expect(await verdictOf(credential, { cache }, files)).toBe('unsupported_feature');
  });

  test('give unsupported_feature for an unknown context that one of their terms names', async () => {
    const course = { '@id': 'https://issuer.example/terms#course', '@context': PART };
    const own = { [OWN]: { '@context': { course } } };
    const credential = credentialWith({ '@context': [V2, OWN] });
    const { proof } = await signed(credentialWith());
    expect(await verdictOf({ ...credential, proof }, { contexts: own })).toBe(
      'unsupported_feature',
    );
  });
});

describe('an honest credential is accepted', () => {
  const expectAccepted = async (document) =>
    expect(await verdictOf(await signed(document))).toBeInstanceOf(Array);

  test('when its achievement carries an endorsement', async () => {
    const endorsement = await signed(
      credentialWith({
        '@context': [V2, BADGES],
        id: 'https://issuer.example/endorsements/1',
        type: ['VerifiableCredential', 'EndorsementCredential'],
        credentialSubject: {
          id: 'https://issuer.example/first-aid',
          type: ['EndorsementSubject'],
          endorsementComment: 'A sound course',
        },
      }),
    );
    await expectAccepted(badgeWith({}, { endorsement: [endorsement] }));
  });

  test('when its type has the other name that Open Badges gives it', () =>
    expectAccepted({ ...badgeWith(), type: ['VerifiableCredential', 'AchievementCredential'] }));

  test('when a name has a direction, as VCDM 2.0 writes it', () =>
    expectAccepted(
      credentialWith({ name: { '@value': 'شهادة', '@language': 'ar', '@direction': 'rtl' } }),
    ));

  test('when a claim is named like a class of a context that it does not use', () =>
    expectAccepted(claiming({ id: MEMBER, Course: 'First aid', Result: 'Passed' })));

  test('when it holds a JSON schema, which is signed as JSON', () =>
    expectAccepted(
      credentialWith({
        type: ['VerifiableCredential', 'JsonSchemaCredential'],
        credentialSubject: {
          id: 'https://issuer.example/schemas/1',
          type: 'JsonSchema',
          jsonSchema: { type: 'object', properties: { '@context': { type: 'array' } } },
        },
      }),
    ));

  test('when a presentation holds as many small badges as are checked at a time', async () => {
    const badges = [];
    for (let index = 0; index < MAX_CREDENTIALS; index++)
      badges.push(await signed({ ...badgeWith(), id: `urn:example:${index}` }));
    await expectAccepted({ '@context': [V2], ...presentationOf(ISSUER, ...badges) });
  }, 60_000);
});

describe('a document that nobody signed is refused quickly', { timeout: 120_000 }, () => {
  async function expectQuickRefusal(document) {
    const { proof } = await signed(credentialWith());
    const start = process.cpuUsage();
    expectRefused(await verdictOf({ ...document, proof }));
    expect(process.cpuUsage(start).user / 1e6).toBeLessThan(3);
  }

  test('when it describes one subject twice, with many values', () => {
    const marks = Array.from({ length: 1500 }, (_, index) => String(index).padStart(200, '0'));
    const part = { credentialSubject: { id: MEMBER, marks } };
    return expectQuickRefusal(claiming({ name: 'Zoë' }, { evidence: [part, part] }));
  });

  test('when it has many terms of its own, and many nodes whose type brings a context', () => {
    const names = Array.from({ length: 2500 }, (_, index) => `term${index}`);
    const terms = Object.fromEntries(names.map((name) => [name, TERMS + name]));
    const evidence = names.slice(0, 780).map((name) => ({ type: 'Achievement', name }));
    return expectQuickRefusal(credentialWith({ '@context': [V2, BADGES, terms], evidence }));
  });
});

describe('a badge in an SVG', () => {
  const svgOf = (inside) =>
    `<svg xmlns="http://www.w3.org/2000/svg" xmlns:openbadges="https://purl.imsglobal.org/ob/v3p0">${inside}</svg>`;
  const element = (text) => `<openbadges:credential>${text}</openbadges:credential>`;

  test('is read with its numeric character references', () => {
    expect(unbaked(svgOf(element('{&#34;name&#34;:"Zo&#xEB;"}')))).toBe('{"name":"Zoë"}');
  });

  test('is not taken from a comment', () => {
    expect(() => unbaked(svgOf(`<!-- ${element('{"name":"Zoë"}')} -->`))).toThrow(/no Open Badge/);
  });
});
