// The wallet and the verifier read a key in the same way.
import { ECDH, generateKeyPairSync } from 'node:crypto';
import { base58 } from '@scure/base';
import { expect, test } from 'vitest';
import { holdableKeyIn, keyOfMethod } from '../../../../lib/did/document/key-spellings';

const newJwk = (...kind) => generateKeyPairSync(...kind).publicKey.export({ format: 'jwk' });
const bytesOf = (text) => Buffer.from(text, 'base64url');
const multikey = (code, bytes) => `z${base58.encode(Buffer.concat([Buffer.from(code), bytes]))}`;

const ed = newJwk('ed25519');
const edBytes = bytesOf(ed.x);
const ec = newJwk('ec', { namedCurve: 'P-256' });
const long = Buffer.concat([Buffer.of(4), bytesOf(ec.x), bytesOf(ec.y)]);
const short = ECDH.convertKey(long, 'prime256v1', null, null, 'compressed');
const [ED, EC] = [multikey([0xed, 1], edBytes), multikey([0x80, 0x24], short)];

test.for([
  ['base58', ED, { type: 'Ed25519VerificationKey2018', publicKeyBase58: base58.encode(edBytes) }],
  [
    'a type in another case',
    ED,
    { type: 'ED25519SignatureVerification', publicKeyHex: `0x${edBytes.toString('hex')}` },
  ],
  [
    'hex multibase',
    ED,
    { type: 'Ed25519VerificationKey2020', publicKeyMultibase: `f${edBytes.toString('hex')}` },
  ],
  ['a JWK with no kty', ED, { publicKeyJwk: { crv: 'Ed25519', x: ed.x } }],
  ['a long point', EC, { type: 'P256Key2021', publicKeyBase64: long.toString('base64') }],
  ["a curve's other name", EC, { publicKeyJwk: { ...ec, crv: 'secp256r1' } }],
  [
    'a whole point in x',
    EC,
    { publicKeyJwk: { kty: 'EC', crv: 'P-256', x: short.toString('base64url') } },
  ],
])('reads %s, and notes the departure', ([, expected, method]) => {
  const notes = [];
  expect(keyOfMethod(method, (note) => notes.push(note)).fingerprint).toBe(expected);
  expect(holdableKeyIn(method)).toBe(expected);
  expect(notes).not.toEqual([]);
});

test('a method with two keys verifies nothing, though its holder still sees one', () => {
  const method = { publicKeyMultibase: ED, publicKeyJwk: ec };
  expect([keyOfMethod(method), holdableKeyIn(method)]).toEqual([undefined, ED]);
});

test('bare bytes of no stated type are not guessed at', () => {
  expect(keyOfMethod({ type: 'Multikey', publicKeyHex: edBytes.toString('hex') })).toBeUndefined();
});
