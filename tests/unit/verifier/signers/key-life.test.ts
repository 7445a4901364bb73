import { expect, test } from 'vitest';
import { verifyJwt } from '../../../../lib/index';
import { asLog, bob, carol, documentKeys, forgeEntries, timeOfEntry } from '../../../support/forge';
import {
  codesOf,
  FUTURE,
  ISSUER,
  ISSUER_URL,
  issuerKey,
  PAST,
  tokenOf,
} from '../../../support/issuer';
import { memoryHost } from '../../../support/servers/memory-host';

test('a key whose expiry was put off in time is current', async () => {
  const listing = (expires) => {
    const state = documentKeys({ key: [bob, 'assertionMethod'] });
    state.verificationMethod[0].expires = expires;
    return { state };
  };
  const entries = forgeEntries([listing('2025-06-01T00:00:00Z'), listing(FUTURE)]);
  const iss = entries[0].state.id;
  const host = memoryHost({ 'https://example.com/.well-known/did.jsonl': asLog(entries) });
  const token = await tokenOf({ iss }, { ...bob, url: `${iss}#key` });
  expect(await codesOf(verifyJwt(token, { ...host, at: new Date(timeOfEntry(0)) }))).toEqual([]);
});

test.for([
  [[], {}, bob],
  ['key_revoked', { revoked: PAST }, bob],
  ['invalid_signature', {}, carol],
])(
  'a key under the draft name publicKey is judged like any other: %s',
  async ([outcome, marks, signer]) => {
    const publicKey = [
      { id: '#key', type: 'Multikey', publicKeyMultibase: bob.multikey, ...marks },
    ];
    const host = memoryHost({
      [ISSUER_URL]: JSON.stringify({ id: ISSUER, publicKey, assertionMethod: ['#key'] }),
    });
    const token = await tokenOf({ iss: ISSUER }, { ...signer, url: issuerKey.url });
    expect(await codesOf(verifyJwt(token, host))).toEqual(outcome);
  },
);
