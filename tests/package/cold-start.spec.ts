import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from '@playwright/test';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import * as source from '../../lib/index';
import { bob } from '../support/forge';
import { did, logOf, signInBy } from '../support/rotated-did';

/** Each by a name in its code, since the bundler chooses the files. */
const RARE_PARTS = {
  'ECDSA curves': /function\sweierstrass\(/,
  'Edwards curves': /function\sedwards\(/,
  'did:webplus': /\bblake3\b/,
  Sidetree: /function\sapplyOperation\(/,
  'did:tdw': /\btdw1Row\b/,
  'JSON Patch': /\bPatchError\b/,
  whois: /function\scheckWhois\(/,
  RDF: /\bRDFC10\b/,
  'the default fetch': /function\svettedFetch\(/,
};
const NETWORK_MODULES = ['node:http', 'node:https', 'node:tls', 'node:zlib', 'node:dns/promises'];

function rarePartsIn(files) {
  const code = files.map((file) => readFileSync(file, 'utf8')).join('\n');
  return Object.keys(RARE_PARTS).filter((part) => RARE_PARTS[part].test(code));
}

function coldStart(...calls) {
  const input = JSON.stringify({ calls, log: logOf(1) });
  const run = JSON.parse(
    execFileSync(process.execPath, ['tests/support/cold-start.js'], { input }),
  );
  const files = run.scripts.filter((url) => url.startsWith('file:')).map((url) => new URL(url));
  return { ...run, rareParts: rarePartsIn(files) };
}

test('each rare part can be told in the package', () => {
  const files = readdirSync('dist').filter((name) => name.endsWith('.js'));
  expect(rarePartsIn(files.map((name) => `dist/${name}`))).toEqual(Object.keys(RARE_PARTS));
});

test('importing loads nothing rare, and exports only the public names', () => {
  const { exports, rareParts, scripts } = coldStart();
  expect(rareParts).toEqual([]);
  expect(scripts).toContain('node:crypto');
  expect(NETWORK_MODULES.filter((name) => scripts.includes(name))).toEqual([]);
  expect(exports).toEqual(Object.keys(source).sort());
});

test('nor does a sign-in of a did:webvh DID with Ed25519', async () => {
  const { results, rareParts } = coldStart(['verifySignIn', ...(await signInBy(bob))]);
  expect(results).toMatchObject([{ did }]);
  expect(rareParts).toEqual([]);
});

test('a rare curve is loaded when it is met, and brings no other part', async () => {
  const { publicKey, privateKey } = await generateKeyPair('ES256');
  const jwk = Buffer.from(JSON.stringify(await exportJWK(publicKey)));
  const iss = `did:jwk:${jwk.toString('base64url')}`;
  const token = await new SignJWT({ iss })
    .setProtectedHeader({ alg: 'ES256', kid: `${iss}#0` })
    .sign(privateKey);
  const { results, rareParts } = coldStart(['verifyJwt', token]);
  expect(results).toMatchObject([{ did: iss }]);
  expect(rareParts).toEqual(['ECDSA curves', 'Edwards curves']);
});

test('so are the other methods', () => {
  const { results, rareParts } = coldStart(['resolve', `did:ion:EiA${'A'.repeat(43)}`]);
  expect(results).toMatchObject([{ didResolutionMetadata: { error: 'notFound' } }]);
  expect(rareParts).toContain('Sidetree');
  expect(rareParts).not.toContain('RDF');
});
