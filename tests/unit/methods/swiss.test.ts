import { createPublicKey, generateKeyPairSync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { decodeProtectedHeader, jwtVerify } from 'jose';
import { describe, expect, test } from 'vitest';
import { MIB } from '../../../lib/data/limits';
import { profileOf } from '../../../lib/methods/registry';
import { requireIdentity } from '../../../lib/wallet/identities/identity';
import { judge, parseLog } from '../../support/other-implementations/didwebvh-ts';
import { alice, bob, forgeLog, timeOfEntry } from '../../support/forge';
import { publishedDid, ROTATE } from '../../support/hosted-did';
import { PASSWORD } from '../../support/secrets';
import { REGISTRY_PATH, schemaErrors } from '../../support/other-implementations/swiss-schemas';
import { registryErrors } from '../../support/other-implementations/swiss-registry';
import { newWallet } from '../../support/test-wallet';
import { hasVectors, vectorPath } from '../../support/vectors';

const address = `https://registry.example/${REGISTRY_PATH}/did.jsonl`;
const SWISS = { profile: 'swiyu', address };
const OLDER = { format: 'did:tdw:0.3', address };
const OLDER_ELSEWHERE = { ...OLDER, address: 'example.com' };
const BOTH = [
  ['did:webvh 1.0', SWISS],
  ['did:tdw 0.3', OLDER],
];
const MARK = { profile_version: 'swiss-profile-anchor:1.0.0' };
const DID_CONTEXT = 'https://www.w3.org/ns/did/v1';
const CID_CONTEXT = 'https://www.w3.org/ns/cid/v1';
const JWK_CONTEXT = 'https://w3id.org/security/jwk/v1';
const JWS_CONTEXT = 'https://w3id.org/security/suites/jws-2020/v1';
const SERVICE = {
  type: 'addService',
  name: 'home',
  serviceType: 'A',
  endpoint: 'https://a.example',
};
const addKey = (use, more = {}) => ({
  type: 'addKey',
  keyType: 'P-256',
  relationships: [use],
  ...more,
});
const newPair = () => generateKeyPairSync('ec', { namedCurve: 'P-256' });
const jwkOf = ({ publicKey }) => publicKey.export({ format: 'jwk' });

async function created(options = SWISS) {
  const wallet = await newWallet();
  return { wallet, id: await wallet.create(options) };
}

async function imported(log, keys?) {
  const wallet = await newWallet();
  wallet.time += 60_000;
  const { id } = await wallet.call('import.add', { name: 'A', source: { kind: 'log', log }, keys });
  return { wallet, id };
}

async function editJson({ wallet, id }, edit) {
  const { document, versionId } = await wallet.get(id);
  edit(document, document.verificationMethod?.[0]);
  const json = JSON.stringify(document);
  return wallet.change(id, { type: 'replaceDocument', json, editedFrom: versionId });
}

/** The registry would refuse the edited document, and the wallet does not sign it. */
async function expectRefused(made, words, edit) {
  const log = await made.wallet.log(made.id);
  const [entry] = parseLog(log);
  const document = entry.state ?? entry[3].value;
  edit(document, document.verificationMethod[0]);
  expect(registryErrors(JSON.stringify(entry))).not.toEqual([]);
  await expect(editJson(made, edit)).rejects.toMatchObject({
    code: 'unsupported_feature',
    message: expect.stringContaining(words),
  });
  expect(await made.wallet.log(made.id)).toBe(log);
}

function embedKeys(state) {
  [state.authentication, state.assertionMethod] = state.verificationMethod.map((key) => [key]);
  state.verificationMethod = [];
}

async function prove({ wallet, id }, nonce = 'n-0S6') {
  const asked = { file: nonce, form: 'possession' };
  const { choices } = await wallet.call('sign.preview', asked);
  const keyId = choices.find(({ identity }) => identity.id === id).key?.id ?? '';
  return wallet.call('sign.make', { ...asked, identityId: id, keyId });
}

/** As the toolbox writes it: no mark, no context, and keys in PEM files. */
function fromToolbox(alter?, tail = REGISTRY_PATH.replaceAll('/', ':')) {
  const did = `did:webvh:{SCID}:registry.example:${tail}`;
  const pairs = { 'auth-key-01': newPair(), 'assert-key-01': newPair() };
  const state = {
    id: did,
    authentication: [`${did}#auth-key-01`],
    assertionMethod: [`${did}#assert-key-01`],
    verificationMethod: Object.entries(pairs).map(([kid, pair]) => ({
      id: `${did}#${kid}`,
      type: 'JsonWebKey2020',
      publicKeyJwk: { ...jwkOf(pair), kid },
    })),
  };
  alter?.(state);
  const keys = [
    alice.privateKey.export({ type: 'pkcs8', format: 'pem' }),
    ...Object.values(pairs).map(({ privateKey }) =>
      privateKey.export({ type: 'sec1', format: 'pem' }),
    ),
  ];
  return imported(forgeLog([{ state, proof: { created: timeOfEntry(0) } }]), keys.join(''));
}

/** The resolver's checks that its schemas lack. */
function expectResolvable(log) {
  for (const entry of parseLog(log)) {
    const [parameters, document] = Array.isArray(entry)
      ? [entry[2], entry[3].value]
      : [entry.parameters, entry.state];
    expect(JSON.stringify(parameters)).not.toMatch(/"portable":true|witness|watchers/);
    expect(JSON.stringify(document)).not.toMatch(
      /multi|keyAgreement|capability|service|alsoKnownAs/i,
    );
    const ids = document.verificationMethod.map(({ id }) => id);
    expect(ids).toEqual(
      expect.arrayContaining([...document.authentication, ...document.assertionMethod]),
    );
    for (const { id, type, publicKeyJwk } of document.verificationMethod) {
      expect([id, type, publicKeyJwk.crv]).toEqual([
        `${document.id}#${publicKeyJwk.kid}`,
        'JsonWebKey2020',
        'P-256',
      ]);
    }
  }
  expect(registryErrors(log)).toEqual([]);
  if (hasVectors) expect(schemaErrors(log)).toEqual([]);
}

test.skipIf(!hasVectors)(
  "the schemas pass the toolbox's log, and fail an ordinary one",
  async () => {
    const log = readFileSync(vectorPath('webvh-1.0/swiyu-deactivated/did.jsonl'), 'utf8');
    expect(schemaErrors(log)).toEqual([]);
    const theirs = await imported(log);
    expect((await theirs.wallet.get(theirs.id)).profile.name).toBe('Swiss e-ID (swiyu)');
    const { wallet, id } = await created({ address: 'example.com/Team' });
    expect(schemaErrors(await wallet.log(id))).not.toEqual([]);
  },
);

describe.each(BOTH)('in %s', (_, options) => {
  test('a whole life, with a restore from the phrase, stays resolvable', async () => {
    const first = await created({ ...options, twin: true, portable: true });
    await prove(first);
    await first.wallet.change(first.id, ROTATE);
    const { wallet, id } = await imported(await first.wallet.log(first.id));
    const { keys, capabilities } = await wallet.get(id);
    expect(keys.map(({ isHeld, isRetired }) => [isHeld, isRetired])).toEqual([
      [true, false],
      [true, false],
      [true, true],
    ]);
    expect(capabilities).toEqual((await first.wallet.get(id)).capabilities);
    const publicKey = JSON.stringify(jwkOf(newPair()));
    for (const edit of [
      addKey('assertionMethod', { name: 'Server_2' }),
      { type: 'addOutsideKey', publicKey, relationships: ['authentication'] },
      { type: 'replaceKey', id: keys[0].id },
      { type: 'removeKey', id: keys[2].id },
      ROTATE,
      { type: 'deactivate' },
    ])
      await wallet.change(id, edit);
    expectResolvable(await wallet.log(id));
  });

  test.each([
    [addKey('keyAgreement'), 'keyAgreement'],
    [addKey('capabilityInvocation'), 'capabilityInvocation'],
    [addKey('capabilityDelegation'), 'capabilityDelegation'],
    [addKey('authentication', { keyType: 'Ed25519' }), 'only P-256'],
    [addKey('authentication', { name: 'a.b' }), 'only letters'],
  ])('the form edit %j is refused', async (edit, words) => {
    const { wallet, id } = await created(options);
    await expect(wallet.change(id, edit)).rejects.toThrow(words);
  });

  test.each([
    ['controller', (document) => (document.controller = [document.id])],
    ['controller of', (_, key) => (key.controller = bob.did)],
    ['kid', (_, key) => (key.publicKeyJwk.kid = 'other')],
    ['"x5c"', (_, key) => (key.publicKeyJwk.x5c = [])],
    ['JsonWebKey2020', (_, key) => (key.type = 'JsonWebKey')],
    ['P-256', (_, key) => (key.publicKeyMultibase = bob.multikey)],
    ['whole DID', (_, key) => (key.id = key.id.replace(/.*#/, '#'))],
    ['own keys', (document) => document.authentication.push(bob.url)],
    ['@context', (document) => (document['@context'] = 'https://www.w3.org/ns/did/v1')],
  ])('the JSON editor is refused: %s', async (words, edit) => {
    await expect(editJson(await created(options), edit)).rejects.toMatchObject({
      code: words === 'P-256' && options.format ? 'invalid_change' : 'unsupported_feature',
      message: expect.stringContaining(words),
    });
  });

  test.each(['example.com/Team', 'example.com/{SCID}', 'example.com/zürich'])(
    '%s is refused',
    async (typed) => {
      await expect(created({ ...options, address: typed })).rejects.toMatchObject({
        code: 'invalid_address',
      });
    },
  );

  test('the proof of possession is by the key that its PEM holds', async () => {
    const made = await created(options);
    const { wallet, id } = made;
    const { did, document, keys } = await wallet.get(id);
    const token = await prove(made, ' n-0S6\n');
    const { privateKeyPem } = await wallet.call('key.export', {
      id,
      key: keys[1].publicKey,
      password: PASSWORD,
    });
    const currentDate = new Date(wallet.time);
    const { payload, protectedHeader } = await jwtVerify(token, createPublicKey(privateKeyPem), {
      currentDate,
    });
    const iat = wallet.time / 1000;
    expect(protectedHeader).toEqual({ alg: 'ES256', kid: document.assertionMethod[0] });
    expect(payload).toEqual({ iss: did, nonce: 'n-0S6', iat, exp: iat + 86_400 });
    expect(document.verificationMethod[1].publicKeyJwk).toMatchObject(
      createPublicKey(privateKeyPem).export({ format: 'jwk' }),
    );
    await expect(prove(made, ' ')).rejects.toMatchObject({ code: 'invalid_request' });
  });
});

test('the choice writes what the toolbox does, and didwebvh-ts accepts it', async () => {
  const { wallet, id } = await created();
  await wallet.change(id, ROTATE);
  const log = await wallet.log(id);
  const [{ parameters, state }] = parseLog(log);
  expect(parameters).toMatchObject({ method: 'did:webvh:1.0', portable: false });
  expect(state).toMatchObject(MARK);
  expect(log).not.toContain('@context');
  await judge(log);
});

test.each([
  [SERVICE, 'no services'],
  [{ type: 'setDomainLinkage', on: true }, 'no linked domain'],
  [{ type: 'addAlias', alias: 'https://a.example' }, 'no aliases'],
  [{ type: 'setTwin', on: true }, 'no did:web twin'],
  [{ type: 'move', address: 'b.example' }, 'cannot move'],
  [{ type: 'setWatchers', watchers: ['https://w.example'] }, 'no watchers'],
  [{ type: 'setWitnesses', policy: { threshold: 1, witnesses: [bob.did] } }, 'no witnesses'],
])('the profile refuses %j, whether created or imported', async (edit, words) => {
  for (const { wallet, id } of [await created(), await fromToolbox()]) {
    await expect(wallet.change(id, edit)).rejects.toThrow(words);
    await expect(wallet.change(id, [ROTATE, edit])).rejects.toThrow(words);
  }
});

test('the mark stays, no witness joins at creation, and no update key is its own successor', async () => {
  const made = await created({ ...SWISS, preRotation: false });
  await expect(editJson(made, (document) => delete document.profile_version)).rejects.toThrow(
    'profile_version',
  );
  const witnessPolicy = { threshold: 1, witnesses: [bob.did] };
  await expect(created({ ...SWISS, witnessPolicy })).rejects.toThrow('no witnesses');
  await made.wallet.change(made.id, { type: 'addUpdateKey', publicKey: bob.multikey });
  await expect(made.wallet.change(made.id, { type: 'setPreRotation', on: true })).rejects.toThrow(
    'also a current one',
  );
});

describe.each(BOTH)('the registry, in %s,', (_, options) => {
  test.each([
    ['services', { service: [] }],
    ['aliases', { alsoKnownAs: [] }],
    ['keyAgreement', { keyAgreement: [] }],
    ['capabilityInvocation', { capabilityInvocation: [] }],
    ['capabilityDelegation', { capabilityDelegation: [] }],
    ['@context', { '@context': [DID_CONTEXT, 'https://a.example/v1'] }],
    ['@context', { '@context': [DID_CONTEXT, CID_CONTEXT] }],
    ['@context', { '@context': [DID_CONTEXT, JWK_CONTEXT, JWS_CONTEXT] }],
    ['profile_version', { profile_version: 'swiss-profile-anchor:2.0.0' }],
    ['one key', { verificationMethod: [], authentication: [], assertionMethod: [] }],
  ])('is sent no %s: %j', async (words, members) => {
    await expectRefused(await created(options), words, (document) =>
      Object.assign(document, members),
    );
  });

  test('keeps its last key, which can still be replaced', async () => {
    const { wallet, id } = await created(options);
    const [first, last] = (await wallet.get(id)).keys;
    await wallet.change(id, { type: 'removeKey', id: first.id });
    const removal = { type: 'removeKey', id: last.id };
    for (const edits of [removal, [removal, ROTATE]])
      await expect(wallet.change(id, edits)).rejects.toThrow('Add another key first');
    await wallet.change(id, { type: 'replaceKey', id: last.id });
    expect(registryErrors(await wallet.log(id))).toEqual([]);
  });

  test('takes the contexts that it knows, and may refuse a deactivation', async () => {
    const made = await created(options);
    const { wallet, id } = made;
    const context = options.format ? [DID_CONTEXT, JWS_CONTEXT] : [DID_CONTEXT];
    await editJson(made, (document) => (document['@context'] = context));
    for (const edit of [addKey('authentication'), ROTATE]) {
      expect((await wallet.change(id, edit)).cautions.join()).not.toContain('registry');
      expect(registryErrors(await wallet.log(id))).toEqual([]);
    }
    const { cautions } = await wallet.change(id, { type: 'deactivate' });
    expect(cautions.join()).toContain('unknown whether');
  });

  test('gets no successor, since that names its predecessor as an alias', async () => {
    const { wallet, id: succeeds } = await created(options);
    await expect(
      wallet.create({ ...options, address: address.replace('18fa', '29ab'), succeeds }),
    ).rejects.toThrow('no aliases');
  });
});

test.each([
  ['"controller"', (document) => (document.controller = document.id)],
  ['"note"', (document) => (document.note = 'a')],
  ['"deactivated"', (document) => (document.deactivated = false)],
  ['"alg"', (_, key) => (key.publicKeyJwk.alg = 'ES256')],
  ['"key_ops"', (_, key) => (key.publicKeyJwk.key_ops = ['verify'])],
  ['@context', (document) => (document['@context'] = [])],
  ['@context', (document) => (document['@context'] = [JWK_CONTEXT, DID_CONTEXT])],
  ['@context', (document) => (document['@context'] = [DID_CONTEXT, JWS_CONTEXT])],
  ['embedded', embedKeys],
])(
  'no 1.0 line has %s, for which the registry would refuse all later ones',
  async (words, edit) => {
    await expectRefused(await created(), words, edit);
  },
);

test('a fault that a later entry can mend does not let in one that none can', async () => {
  const made = await fromToolbox((state) => (state['@context'] = [DID_CONTEXT, CID_CONTEXT]));
  const { wallet, id } = made;
  await expect(wallet.change(id, addKey('authentication'))).rejects.toThrow('@context');
  expect((await wallet.change(id, ROTATE)).cautions.join()).toMatch(
    /registry will refuse.*@context/,
  );
  await editJson(made, (document) => delete document['@context']);
  expect(registryErrors(await wallet.log(id))).toEqual([]);
});

test('a log that the registry refuses already can rotate, and is told so', async () => {
  const { wallet, id } = await fromToolbox((state) => {
    state.controller = state.id;
    for (const { publicKeyJwk } of state.verificationMethod) publicKeyJwk.alg = 'ES256';
  });
  expect((await wallet.change(id, ROTATE)).cautions.join()).toMatch(
    /registry will refuse.*new DID/,
  );
  const [last, ...others] = (await wallet.get(id)).keys.map((key) => ({
    type: 'removeKey',
    id: key.id,
  }));
  await wallet.change(id, others);
  await expect(wallet.change(id, last)).rejects.toThrow('one key');
});

test("0.3 is held to the registry's rules only at its address", async () => {
  const there = await created(OLDER);
  await expect(there.wallet.change(there.id, SERVICE)).rejects.toThrow('no services');
  const { wallet, id } = await created(OLDER_ELSEWHERE);
  const removals = (await wallet.get(id)).keys.map((key) => ({ type: 'removeKey', id: key.id }));
  for (const edits of [SERVICE, removals, { type: 'deactivate' }])
    expect((await wallet.change(id, edits)).cautions.join()).not.toContain('registry');
});

test("a toolbox's DID and PEM files make proofs and rotate", async () => {
  const made = await fromToolbox();
  expect(decodeProtectedHeader(await prove(made)).kid).toMatch(/#assert-key-01$/);
  await made.wallet.change(made.id, ROTATE);
  expectResolvable(await made.wallet.log(made.id));
});

test('embedded keys become references when a rotation retires one', async () => {
  const { wallet, id } = await fromToolbox(embedKeys);
  await wallet.change(id, ROTATE);
  expectResolvable((await wallet.log(id)).split('\n')[1]);
});

test('what another tool has broken stops no key from being replaced', async () => {
  const { wallet, id } = await fromToolbox((state) => {
    state.service = [{ id: '#old', type: 'A', serviceEndpoint: 'https://a.example' }];
    state.keyAgreement = state.authentication;
    state.verificationMethod[1].id = '#assert-key-01';
  });
  await wallet.change(id, ROTATE);
  await wallet.change(id, { type: 'replaceKey', id: (await wallet.get(id)).keys[0].id });
  await expect(wallet.change(id, SERVICE)).rejects.toThrow('no services');
  await wallet.change(id, { type: 'removeService', id: (await wallet.get(id)).services[0].id });
  expect((await wallet.get(id)).services).toEqual([]);
});

test('a full log refuses other changes first, and never a new key', async () => {
  const made = await created(OLDER);
  const { wallet, id } = made;
  const pad = (letter) => editJson(made, (document) => (document.note = letter.repeat(MIB / 5.5)));
  await pad('a');
  await pad('b');
  await expect(pad('c')).rejects.toMatchObject({ code: 'too_large' });
  const cautions = [];
  for (let round = 0; round < 4; round++)
    cautions.push((await wallet.change(id, ROTATE)).cautions.join());
  expect(cautions.map((text) => /% full|goes over/.exec(text)?.[0])).toEqual([
    undefined,
    undefined,
    '% full',
    'goes over',
  ]);
});

describe('an ordinary DID stays free', () => {
  const expectFree = async ({ wallet, id }) => {
    expect((await wallet.get(id)).profile).toBeNull();
    await wallet.change(id, SERVICE);
  };

  test("at a registry's address, and even once it looks Swiss", async () => {
    const made = await created({ address, portable: false });
    await editJson(made, (document) => {
      const [id, controller] = [`${document.id}#a`, document.id];
      const publicKeyJwk = { ...jwkOf(newPair()), kid: 'a' };
      const verificationMethod = [{ id, controller, type: 'JsonWebKey2020', publicKeyJwk }];
      Object.assign(document, MARK, {
        verificationMethod,
        authentication: [id],
        assertionMethod: [id],
      });
    });
    await expectFree(await imported(await made.wallet.log(made.id)));
    await expectFree(made);
    await expect(prove(made)).rejects.toMatchObject({ code: 'unsupported_feature' });
  });

  test('with only P-256 JWKs', async () => expectFree(await fromToolbox(undefined, 'team')));

  test('as the successor of a Swiss one', async () => {
    const { wallet, id: succeeds } = await created();
    const id = await wallet.create({ succeeds });
    expect((await wallet.get(id)).document).not.toHaveProperty('profile_version');
    await expectFree({ wallet, id });
  });
});

test('a version that an earlier release stored is told by its content', async () => {
  for (const [options, profile] of [
    [SWISS, 'swiyu'],
    [{ address }, undefined],
  ]) {
    const { wallet, id } = await created(options);
    const { head } = await requireIdentity(wallet.wallet, id);
    expect(profileOf({ ...head.version, carried: undefined })?.id).toBe(profile);
  }
});

test('a proof counts as a signature, and is by the served key until a rotation is uploaded', async () => {
  const made = await publishedDid(SWISS);
  await prove(made);
  const { sentences } = await made.wallet.change(made.id, ROTATE);
  expect(sentences.join()).toContain('Retires #assert-');
  expect(decodeProtectedHeader(await prove(made)).kid).toBe(made.document.assertionMethod[0]);
});
