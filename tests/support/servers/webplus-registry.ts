// A did:webplus registry as the Rust one is described, built with none of the product's code.
// It knows only what that one writes by default: BLAKE3, Ed25519 and base64url.
import assert from 'node:assert/strict';
import { createPublicKey, verify } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { blake3 } from '@noble/hashes/blake3.js';
import canonicalize from 'canonicalize';

const LISTS = [
  'authentication',
  'assertionMethod',
  'keyAgreement',
  'capabilityInvocation',
  'capabilityDelegation',
];
const PLACEHOLDER = 'uHiA'.padEnd(47, 'A');
const hashOf = (content) =>
  `u${Buffer.concat([Buffer.of(0x1e, 0x20), blake3(Buffer.from(content))]).toString('base64url')}`;

/** The registry rebuilds a document from the members that it knows, and compares bytes. */
function rebuilt({
  id,
  selfHash,
  prevDIDDocumentSelfHash,
  updateRules,
  proofs,
  validFrom,
  versionId,
  ...rest
}) {
  const verificationMethod = rest.verificationMethod.map((method) => {
    const { kty, crv, x, y } = method.publicKeyJwk;
    const kid = `${id}?selfHash=${selfHash}&versionId=${versionId}#${method.id.split('#')[1]}`;
    return {
      id: kid,
      type: 'JsonWebKey2020',
      controller: id,
      publicKeyJwk: { kid, kty, crv, x, y },
    };
  });
  const listed = (reference) => verificationMethod.some((method) => method.id.endsWith(reference));
  const lists = Object.fromEntries(LISTS.map((name) => [name, rest[name].filter(listed)]));
  return canonicalize({
    id,
    selfHash,
    prevDIDDocumentSelfHash,
    updateRules,
    proofs: proofs?.length ? proofs : undefined,
    validFrom,
    versionId,
    verificationMethod,
    ...lists,
  });
}

function isMet(rule, kids) {
  if (rule.key ?? rule.hashedKey)
    return kids.some((kid) => rule.key === kid || rule.hashedKey === hashOf(kid));
  const parts = rule.any ?? rule.all ?? rule.of ?? [];
  const weight = parts
    .filter((part) => isMet(part, kids))
    .reduce((sum, part) => sum + (part.weight ?? 1), 0);
  return weight >= (rule.atLeast ?? rule.all?.length ?? 1);
}

function requireValid(line, previous) {
  const document = JSON.parse(line);
  assert.equal(line, rebuilt(document));
  assert.equal(document.selfHash, hashOf(line.replaceAll(document.selfHash, PLACEHOLDER)));
  assert.equal(document.versionId, (previous?.versionId ?? -1) + 1);
  assert.equal(document.prevDIDDocumentSelfHash, previous?.selfHash);
  assert.match(document.validFrom, /:\d\d(\.\d{0,2}[1-9])?Z$/);
  const payload = canonicalize({ ...document, proofs: undefined }).replaceAll(
    document.selfHash,
    PLACEHOLDER,
  );
  const kids = (document.proofs ?? []).map((proof) => {
    const [header, , signature] = proof.split('.');
    const { kid, alg } = JSON.parse(Buffer.from(header, 'base64url'));
    const x = Buffer.from(kid.slice(1), 'base64url').subarray(2).toString('base64url');
    const key = createPublicKey({ key: { kty: 'OKP', crv: alg, x }, format: 'jwk' });
    assert(
      verify(null, Buffer.from(`${header}.${payload}`), key, Buffer.from(signature, 'base64url')),
    );
    return kid;
  });
  if (previous)
    assert(
      previous.id === document.id &&
        Date.parse(previous.validFrom) < Date.parse(document.validFrom) &&
        isMet(previous.updateRules, kids),
    );
  else assert(document.id.endsWith(`:${document.selfHash}`));
  return document;
}

/** Throws unless the registry would take every line. Gives the last document. */
export function judgeMicroledger(log) {
  return log
    .trimEnd()
    .split('\n')
    .reduce((previous, line) => requireValid(line, previous), undefined);
}

export async function startRegistry(apiKey) {
  const logs = new Map();
  const registry = { logs, losesNextUpdate: false };
  const server = createServer(async (request, response) => {
    const answer = (status, body = '') =>
      response.writeHead(status, { 'access-control-allow-origin': '*' }).end(body);
    const viaGateway = /^\/webplus\/v1\/fetch\/([^/]+)/.exec(request.url)?.[1];
    const root = (
      viaGateway ? decodeURIComponent(viaGateway).split(':') : request.url.split('/').slice(0, -1)
    ).at(-1);
    const log = logs.get(root) ?? '';
    if (request.method === 'GET') return answer(200, log);
    if (request.headers['x-api-key'] !== apiKey) return answer(401);
    const line = await text(request);
    try {
      assert.equal(request.method, log ? 'PUT' : 'POST');
      assert(!line.includes('\n') && judgeMicroledger(log + line).id.endsWith(root));
    } catch (error) {
      return answer(400, error.message);
    }
    // The loser of two simultaneous updates can be told 200.
    if (!registry.losesNextUpdate) logs.set(root, `${log}${line}\n`);
    registry.losesNextUpdate = false;
    return answer(200);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(registry, {
    host: `registry.localhost:${server.address().port}`,
    close: () => server.close().closeAllConnections(),
  });
}
