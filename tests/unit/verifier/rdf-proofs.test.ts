import { createHash } from 'node:crypto';
import fc from 'fast-check';
import jsonld from 'jsonld';
import { describe, expect, test } from 'vitest';
import { verifyDocument } from '../../../lib/index';
import { carol } from '../../support/forge';
import {
  codesOf,
  credentialWith,
  FUTURE,
  issuerHost,
  issuerKey,
  LIST_URL,
  listWith,
  PAST,
  statusAt,
} from '../../support/issuer';
import { loaderOf, theirRdfSigner } from '../../support/other-implementations/rdf-judges';

const V2 = 'https://www.w3.org/ns/credentials/v2';
const OWN_URL = 'https://issuer.example/terms';
const OWN_TERMS = { '@context': { rank: 'https://issuer.example/terms#level' } };
const sign = await theirRdfSigner(issuerKey, { [OWN_URL]: JSON.stringify(OWN_TERMS) });
const host = issuerHost({ [LIST_URL]: JSON.stringify(await sign(listWith())) });
const verdictOn = (document, options?) =>
  codesOf(verifyDocument(document, { fetch: host.fetch, ...options }));

test("another signer's credential is judged by its dates and its status", async () => {
  const members = [
    { validUntil: FUTURE, credentialStatus: statusAt(8) },
    { validUntil: PAST },
    { credentialStatus: statusAt(9) },
  ];
  const verdicts = await Promise.all(
    members.map(async (each) => verdictOn(await sign(credentialWith(each)))),
  );
  expect(verdicts).toEqual([[], 'expired', 'revoked']);
  expect(await verdictOn({ ...(await sign(credentialWith())), name: 'Added' })).toBe(
    'invalid_signature',
  );
});

test('a presentation with an RDF proof has its credentials checked', async () => {
  const present = async (members) =>
    (await theirRdfSigner(carol))({
      '@context': [V2],
      type: ['VerifiablePresentation'],
      holder: carol.did,
      verifiableCredential: [
        await sign(credentialWith({ credentialSubject: { id: carol.did, name: 'C' }, ...members })),
      ],
    });
  expect([
    await verdictOn(await present()),
    await verdictOn(await present({ validUntil: PAST })),
  ]).toEqual([[], 'expired']);
});

test('a context is never fetched, may be given, and replaces no pinned one', async () => {
  const signed = await sign(
    credentialWith({ '@context': [V2, OWN_URL], credentialSubject: { rank: '3' } }),
  );
  expect(
    await verdictOn(signed, { contexts: { [OWN_URL]: OWN_TERMS, [V2]: { '@context': {} } } }),
  ).toEqual([]);
  await expect(verifyDocument(signed, host)).rejects.toMatchObject({
    code: 'unsupported_feature',
    message: expect.stringContaining(OWN_URL),
  });
  expect(host.requests.map(({ url }) => url)).not.toContain(OWN_URL);
});

describe('respellings', () => {
  const [CRED, STATUS] = [
    'https://www.w3.org/2018/credentials#',
    'https://www.w3.org/ns/credentials/status#',
  ];
  const DATE = 'http://www.w3.org/2001/XMLSchema#dateTime';
  /** Each with where it stands, its namespace, and its value's type. */
  const MEMBERS = {
    validUntil: [[], CRED, DATE],
    validFrom: [[], CRED, DATE],
    credentialStatus: [[], CRED],
    credentialSubject: [[], CRED],
    issuer: [[], CRED, '@id'],
    description: [[], 'https://schema.org/'],
    name: [['credentialSubject'], 'https://schema.org/'],
    statusListIndex: [['credentialStatus'], STATUS],
    statusPurpose: [['credentialStatus'], STATUS],
    statusListCredential: [['credentialStatus'], STATUS, '@id'],
  };
  const typed = (value, type) =>
    type === '@id' ? { '@id': value } : type ? { '@value': value, '@type': type } : value;
  const define = (node, terms) => (node['@context'] = [node['@context'] ?? [], terms].flat());
  /** Each writes a member of `node` in another way. */
  const NAMES = {
    'its IRI': (_, { namespace, name, value, type }) => ({
      [namespace + name]: typed(value, type),
    }),
    'a prefix'(node, { namespace, name, value, type }) {
      define(node, { p: namespace });
      return { [`p:${name}`]: typed(value, type) };
    },
    'another term'(node, { namespace, name, value, type }) {
      define(node, { other: { '@id': namespace + name, ...(type && { '@type': type }) } });
      return { other: value };
    },
    'a vocabulary that ends within the name'(node, { namespace, name, value, type }) {
      define(node, { '@vocab': namespace + name.slice(0, 3) });
      return { [name.slice(3)]: typed(value, type) };
    },
    'a value object': (_, { name, value, type }) => ({
      [name]: typed(
        value,
        type ?? (typeof value === 'string' ? 'http://www.w3.org/2001/XMLSchema#string' : undefined),
      ),
    }),
    'a set': (_, { name, value }) => ({ [name]: { '@set': [value] } }),
    'a list in a list': (_, { name, value }) => ({ [name]: [[value]] }),
    'its name': (_, { name, value }) => ({ [name]: value }),
  };
  const PLACES = {
    'in place': (_, member) => member,
    nested: (_, member) => ({ '@nest': member }),
    included: ({ id, type }, member) => ({ '@included': [{ id, type, ...member }] }),
    'nested under an alias'(node, member) {
      define(node, { more: '@nest' });
      return { more: member };
    },
  };
  const formOf = async (document) => {
    const quads = await jsonld.canonize(
      { ...document, proof: [] },
      { documentLoader: loaderOf(), safe: true },
    );
    return createHash('sha256').update(quads).digest('hex');
  };

  test('that leave the signed statements as they are, are all refused', async () => {
    const signed = await sign(
      credentialWith({
        id: 'urn:example:credential',
        description: 'For one day only',
        validFrom: PAST,
        validUntil: FUTURE,
        credentialSubject: { id: carol.did, name: 'Carol' },
        credentialStatus: statusAt(8, { id: `${LIST_URL}#8` }),
      }),
    );
    expect(await verdictOn(signed)).toEqual([]);
    const [form, hidden] = [await formOf(signed), new Set()];
    const respelling = fc.tuple(
      ...[MEMBERS, NAMES, PLACES].map((all) => fc.constantFrom(...Object.keys(all))),
    );
    for (const [name, way, place] of fc.sample(respelling, { seed: 1, numRuns: 500 })) {
      const [[inner], namespace, type] = MEMBERS[name];
      const copy = structuredClone(signed);
      const node = inner ? copy[inner] : copy;
      const value = node[name];
      Reflect.deleteProperty(node, name);
      Object.assign(node, PLACES[place](node, NAMES[way](node, { namespace, name, value, type })));
      if (node[name] === value || (await formOf(copy).catch(() => '')) !== form) continue;
      hidden.add(name).add(way).add(place);
      expect(await verdictOn(copy), `${name} by ${way}, ${place}`).toBeTypeOf('string');
    }
    expect([...hidden].sort()).toEqual(Object.keys({ ...MEMBERS, ...NAMES, ...PLACES }).sort());
  });
});

describe('the work of canonicalizing', () => {
  const context = [V2, { '@vocab': 'https://issuer.example/terms#' }];
  const tree = (depth) =>
    depth === 0 ? { leaf: 'x' } : { twig: [tree(depth - 1), tree(depth - 1), tree(depth - 1)] };
  const clique = Array.from({ length: 9 }, (_, n) => `_:b${n}`);
  const many = (amount, make) => Array.from({ length: amount }, (_, n) => make(n));

  test.each(
    Object.entries({
      'blank nodes that all name each other': {
        knows: clique.map((id) => ({ id, knows: clique.map((other) => ({ id: other })) })),
      },
      'a tree of blank nodes that look alike': tree(5),
      'many objects': { items: many(5000, (n) => ({ n })) },
      'many values': { items: many(50_000, String) },
      'many contexts': { items: many(700, (n) => ({ '@context': V2, n })) },
    }),
  )('is refused quickly for %s', async (_, credentialSubject) => {
    const { proof } = await sign(credentialWith());
    const started = process.cpuUsage();
    const verdict = await verdictOn({
      ...credentialWith({ '@context': context, credentialSubject }),
      proof,
    });
    expect(['too_large', 'ambiguous_document']).toContain(verdict);
    expect(process.cpuUsage(started).user / 1e6).toBeLessThan(3);
  });
});
