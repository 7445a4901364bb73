// What a site that checks many sign-ins pays. Bundled for Node.
import { createPublicKey, verify } from 'node:crypto';
import { engine } from '../lib/crypto/engine.node';
import { HistoryCache, resolve, verifyDocument, verifySignIn } from '../lib/index';
import {
  approval,
  asLog,
  bob,
  carol,
  dave,
  forgeEntries,
  forgeLog,
  proofOver,
  witnessList,
} from '../tests/support/forge';
import {
  asFile,
  credentialWith,
  issuerHost,
  LIST_URL,
  listWith,
  statusAt,
  withProof,
} from '../tests/support/issuer';
import { did, logOf, signInBy, using } from '../tests/support/rotated-did';
import { race } from './timing';

const REPEATS = 1000;

const repeated = (work) => async () => {
  for (let count = 0; count < REPEATS; count++) await work();
};

function presentationBy(key, { origin, challenge }) {
  const content = {
    '@context': ['https://www.w3.org/ns/credentials/v2'],
    type: ['VerifiablePresentation'],
    holder: did,
  };
  const proof = proofOver(content, key, {
    verificationMethod: `${did}#key`,
    proofPurpose: 'authentication',
    domain: origin,
    challenge,
    created: new Date().toISOString(),
    expires: new Date(Date.now() + 300_000).toISOString(),
  });
  return { did, format: 'data-integrity', presentation: { ...content, proof } };
}

async function signIns() {
  let fetches = 0;
  const [token, expected] = await signInBy(dave);
  const presentation = presentationBy(dave, expected);
  const options = {
    ...expected,
    cache: new HistoryCache(),
    fetch: async () => (fetches++, new Response(logOf(3))),
  };
  await Promise.all(Array.from({ length: 100 }, () => verifySignIn(token, options)));

  const [, signed, signature] = /^(.*)\.(.*)$/.exec(token.jwt);
  const bare = [
    Buffer.from(signed),
    createPublicKey(dave.privateKey),
    Buffer.from(signature, 'base64url'),
  ];
  const times = await race(
    {
      token: repeated(() => verifySignIn(token, options)),
      presentation: repeated(() => verifySignIn(presentation, options)),
      signature: repeated(() => verify(null, ...bare) || Promise.reject(new Error('It is bad.'))),
    },
    9,
  );
  return { fetches, ...times };
}

/** Adds DIDs to a small cache and to a large one. Each is forgotten again, so the sizes stay. */
async function additions() {
  const logs = new Map();
  const dids = Array.from({ length: 20_000 + REPEATS }, (_, index) => {
    const log = forgeLog([using(bob)], { address: `example.com:${index}` });
    logs.set(`https://example.com/${index}/did.jsonl`, log);
    return JSON.parse(log).state.id;
  });
  const fetch = async (url) => new Response(logs.get(url));
  const contenders = {};
  for (const size of [20, 20_000]) {
    const cache = new HistoryCache();
    const add = async (each) => {
      if (!(await resolve(each, { cache, fetch })).didDocument) throw new Error('It is refused.');
    };
    for (const each of dids.slice(0, size)) await add(each);
    contenders[`addingAt${size}`] = async () => {
      for (const each of dids.slice(-REPEATS)) await add(each).then(() => cache.forget(each));
    };
  }
  return race(contenders, 9);
}

async function statusFetches() {
  const host = issuerHost({ [LIST_URL]: asFile(withProof(listWith())) });
  const options = { ...host, cache: new HistoryCache() };
  for (let index = 10; index < 110; index++)
    await verifyDocument(withProof(credentialWith({ credentialStatus: statusAt(index) })), options);
  return host.requests.filter(({ url }) => url === LIST_URL).length;
}

/** For one new entry after 1,000, with three witnesses who keep every proof. */
async function witnessedChecks() {
  const witnesses = [bob, carol, dave];
  const entries = forgeEntries([
    { parameters: { witness: witnessList(3, ...witnesses) } },
    ...Array(1000).fill({}),
  ]);
  const records = entries.map((entry) => approval(entry, witnesses));
  const cache = new HistoryCache({ honoursTtl: false });
  const { verifyEd25519 } = engine;
  let checks;
  engine.verifyEd25519 = (...args) => (checks++, verifyEd25519(...args));
  for (const length of [1000, 1001]) {
    checks = 0;
    const fetch = async (url) =>
      new Response(
        url.endsWith('.jsonl')
          ? asLog(entries.slice(0, length))
          : JSON.stringify(records.slice(0, length)),
      );
    if (!(await resolve(entries[0].state.id, { cache, fetch })).didDocument)
      throw new Error('It is refused.');
  }
  engine.verifyEd25519 = verifyEd25519;
  return checks;
}

export const measure = async () => ({
  ...(await signIns()),
  statusFetches: await statusFetches(),
  witnessedChecks: await witnessedChecks(),
  ...(await additions()),
});
