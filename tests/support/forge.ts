// Builds did:webvh logs with none of the product's code, so that a test can break one rule and
// still hash and sign everything correctly.
import { createHash, createPrivateKey, createPublicKey, sign } from 'node:crypto';
import { base58 } from '@scure/base';
import canonicalize from 'canonicalize';

const sha256 = (text) => createHash('sha256').update(text).digest();
export const multihash = (text) =>
  base58.encode(Buffer.concat([Buffer.of(0x12, 0x20), sha256(text)]));

export function keyNamed(name) {
  const secret = sha256(name);
  const pkcs8 = Buffer.concat([Buffer.from('302e020100300506032b657004220420', 'hex'), secret]);
  const privateKey = createPrivateKey({ key: pkcs8, format: 'der', type: 'pkcs8' });
  const raw = Buffer.from(createPublicKey(privateKey).export({ format: 'jwk' }).x, 'base64url');
  const multikey = `z${base58.encode(Buffer.concat([Buffer.of(0xed, 0x01), raw]))}`;
  return {
    privateKey,
    multikey,
    secretMultikey: `z${base58.encode(Buffer.concat([Buffer.of(0x80, 0x26), secret]))}`,
    hash: multihash(multikey),
    did: `did:key:${multikey}`,
    url: `did:key:${multikey}#${multikey}`,
  };
}

export const [alice, bob, carol, dave] = ['alice', 'bob', 'carol', 'dave'].map(keyNamed);

/** The 64-byte form that didwebvh-ts writes: the secret, then the public key. */
export function longSecretOf({ secretMultikey, multikey }) {
  const [secret, publicKey] = [secretMultikey, multikey].map((text) =>
    base58.decode(text.slice(1)),
  );
  return `z${base58.encode(Buffer.concat([secret, publicKey.slice(2)]))}`;
}

export function proofOver(document, key, overrides = {}) {
  const options = {
    type: 'DataIntegrityProof',
    cryptosuite: 'eddsa-jcs-2022',
    verificationMethod: key.url,
    proofPurpose: 'assertionMethod',
    ...overrides,
  };
  const message = Buffer.concat([sha256(canonicalize(options)), sha256(canonicalize(document))]);
  return { ...options, proofValue: `z${base58.encode(sign(null, message, key.privateKey))}` };
}

export const timeOfEntry = (number) =>
  new Date(Date.UTC(2025, 0, 1, 0, number)).toISOString().replace('.000', '');

/**
 * One step for each entry. `{SCID}` in a step stands for the SCID. A step may set `parameters`,
 * `state`, `time`, `by` (the signers), `proof` (options), `members`, `scid`, `predecessor` and
 * `versionId` (a function of the right hash).
 */
export function forgeEntries(steps, { address = 'example.com' } = {}) {
  const entries = [];
  let scid;
  for (const [index, step] of steps.entries()) {
    const previous = entries.at(-1);
    const first = {
      method: 'did:webvh:1.0',
      scid: '{SCID}',
      updateKeys: [alice.multikey],
      portable: false,
    };
    const template = {
      versionId: '{SCID}',
      versionTime: step.time ?? timeOfEntry(index),
      parameters: { ...(previous ? {} : first), ...step.parameters },
      state: { ...(previous?.state ?? { id: `did:webvh:{SCID}:${address}` }), ...step.state },
      ...step.members,
    };
    scid ??= step.scid ?? multihash(canonicalize(template));
    const body = JSON.parse(JSON.stringify(template).replaceAll('{SCID}', scid));
    const predecessor = step.predecessor ?? previous?.versionId ?? scid;
    const hash = multihash(canonicalize({ ...body, versionId: predecessor }));
    body.versionId = step.versionId?.(hash) ?? `${index + 1}-${hash}`;
    const proof = [step.by ?? alice].flat().map((key) => proofOver(body, key, step.proof));
    entries.push({ ...body, proof });
  }
  return entries;
}

export const asLog = (entries) => entries.map((entry) => `${JSON.stringify(entry)}\n`).join('');
export const forgeLog = (steps, options?) => asLog(forgeEntries(steps, options));

export const witnessList = (threshold, ...keys) => ({
  threshold,
  witnesses: keys.map(({ did }) => ({ id: did })),
});

export const approval = ({ versionId }, keys, overrides?) => ({
  versionId,
  proof: keys.map((key) => proofOver({ versionId }, key, overrides)),
});

/** A document that lists keys as `#name`, each under the given relationships. */
export function documentKeys(keys: Record<string, [object, ...string[]]>) {
  const state = { verificationMethod: [] };
  for (const [name, [key, ...relationships]] of Object.entries(keys)) {
    const material = key.multikey ? { publicKeyMultibase: key.multikey } : { publicKeyJwk: key };
    const type = key.multikey ? 'Multikey' : 'JsonWebKey';
    state.verificationMethod.push({
      id: `#${name}`,
      type,
      controller: 'did:example:any',
      ...material,
    });
    for (const relationship of relationships) (state[relationship] ??= []).push(`#${name}`);
  }
  return state;
}
