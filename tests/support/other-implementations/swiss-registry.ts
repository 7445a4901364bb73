// What the Swiss registry asks beyond its resolver. Its schemas name no licence, so these are
// written from what they say, apart from the wallet's own rules.
import * as v from 'valibot';
import { parseLog } from './didwebvh-ts';

const DID = 'https://www.w3.org/ns/did/v1';
const JWK = 'https://w3id.org/security/jwk/v1';
const JWS = 'https://w3id.org/security/suites/jws-2020/v1';
const SECOND = [JWK, 'https://www.w3.org/ns/cid/v1', 'https://w3id.org/security/multikey/v1'];

const keyId = v.pipe(v.string(), v.regex(/^did:webvh:\w+(:[\da-z%A_.-]+)+#[\w-]+$/));
const references = v.optional(v.array(keyId));
const mark = v.optional(v.literal('swiss-profile-anchor:1.0.0'));
const absent = v.optional(v.never());

const jwk = v.strictObject({
  kty: v.literal('EC'),
  crv: v.literal('P-256'),
  kid: v.string(),
  x: v.string(),
  y: v.string(),
  use: v.optional(v.picklist(['sig', 'enc'])),
});

const anyDocument10 = v.strictObject({
  '@context': v.optional(v.strictTuple([v.literal(DID), v.optional(v.picklist(SECOND))])),
  id: v.string(),
  profile_version: mark,
  verificationMethod: v.optional(
    v.array(
      v.strictObject({
        id: keyId,
        type: v.picklist(['JsonWebKey2020', 'Multikey']),
        controller: v.optional(v.string()),
        publicKeyMultibase: v.optional(v.string()),
        publicKeyJwk: v.optional(jwk),
      }),
    ),
  ),
  authentication: references,
  assertionMethod: references,
  keyAgreement: references,
  capabilityInvocation: references,
  capabilityDelegation: references,
  service: v.optional(v.array(v.object({}))),
});

const lastDocument = v.object({
  '@context': v.optional(v.union([JWK, JWS].map((other) => v.array(v.picklist([DID, other]))))),
  profile_version: mark,
  verificationMethod: v.pipe(
    v.array(v.object({ type: v.literal('JsonWebKey2020') })),
    v.minLength(1),
  ),
  service: absent,
  alsoKnownAs: absent,
  keyAgreement: absent,
  capabilityInvocation: absent,
  capabilityDelegation: absent,
});

/** The members for which it would refuse an upload of this log. A 0.3 line may hold any document. */
export function registryErrors(log) {
  const entries = parseLog(log);
  const last = entries.at(-1);
  return [
    ...entries.flatMap(({ state }) => (state ? v.safeParse(anyDocument10, state) : [])),
    v.safeParse(lastDocument, last.state ?? last[3].value),
  ].flatMap(({ issues = [] }) => issues.map((issue) => v.getDotPath(issue)));
}
