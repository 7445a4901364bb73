import { describe, expect, test } from 'vitest';
import * as library from '../../lib/index';
import { hasCases, readCases } from '../support/cases';

/** The file says only "reject", and a refusal for another reason would hide a fault. */
const CODES = {
  'vc-jwt-past-valid-until': 'expired',
  'vc-jwt-past-expiration-date': 'expired',
  'vc-jwt-future-valid-from': 'not_yet_valid',
  'vc-jwt-other-issuer': 'wrong_signer',
  'vc-jose-other-issuer': 'wrong_signer',
  'vc-jose-no-iss-other-issuer': 'wrong_signer',
  'status-revoked': 'revoked',
  'untp-status-revoked': 'revoked',
  'sd-jwt-iss-other-did': 'wrong_signer',
  'status-list-missing': 'status_unreachable',
  'presentation-other-holder': 'wrong_signer',
  'credential-two-end-dates': 'expired',
  'date-no-zone-past': 'expired',
  'rdf-undefined-member': 'invalid_document',
  'rdf-expired': 'expired',
  'rdf-expiry-as-iri': 'ambiguous_document',
  'rdf-expiry-by-inline-term': 'ambiguous_document',
  'rdf-status-revoked': 'revoked',
  'key-revoked': 'key_revoked',
  'key-expired': 'key_expired',
  'jwt-no-kid-authentication-key': 'invalid_signature',
  'key-same-id-other-key': 'invalid_document',
  'sd-jwt-vc-altered-disclosure': 'invalid_jwt',
};

function codeFor({ name, expect: expected, code }) {
  if (code) return code;
  if (expected === 'unsupported') return 'unsupported_feature';
  return CODES[name] ?? (name.includes('altered') ? 'invalid_signature' : expect.any(String));
}

function run({ call, input, options, served = {} }) {
  const fetch = async (url) => {
    const { status = 404, type = 'text/plain', body = '' } = served[String(url)] ?? {};
    return new Response(body, { status, headers: { 'content-type': type } });
  };
  return library[call](input, { ...options, fetch });
}

describe.skipIf(!hasCases)('inputs as others write them', () => {
  const cases = readCases();

  test('are present', () => expect(cases.length).toBeGreaterThan(0));

  test.for(cases)('$expect $name', async (row) => {
    if (row.expect === 'accept') {
      const result = await run(row);
      expect(row.call === 'resolve' ? result.didDocument.id : result.did).toBe(row.did);
      if (row.name.includes('status-'))
        expect(JSON.stringify(result)).not.toContain('status_not_checked');
    } else {
      await expect(run(row)).rejects.toMatchObject({ name: 'LogbookError', code: codeFor(row) });
    }
  });
});
