// A register keeps a template and its rows, and makes the very same credentials from them again. So what
// this file builds from a stored template must never change.
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { utf8 } from '../../crypto/encoding';
import type { JsonObject } from '../../data/json';
import { CREDENTIALS_CONTEXT } from '../credential';
import { claimNameOf, valueIn, type FieldName, type Template } from './template';

const BADGE_CONTEXT = 'https://purl.imsglobal.org/spec/ob/v3p0/context-3.0.3.json';
/** Written into the credential, so that no verifier has anything more to fetch. */
const OWN_TERMS = { '@vocab': 'https://www.w3.org/ns/credentials/undefined-term#' };

/** `cells` have their dates as RFC 3339 times. */
export function credentialFrom(
  template: Template,
  cells: string[],
  { uuid, issuer, created }: { uuid: string; issuer: string; created: string },
): JsonObject {
  const value = (field: FieldName): string => valueIn(template, cells, field);
  const isBadge = template.kind === 'badge';
  return filled({
    '@context': [CREDENTIALS_CONTEXT, isBadge ? BADGE_CONTEXT : OWN_TERMS],
    id: `urn:uuid:${uuid}`,
    type: isBadge ? ['VerifiableCredential', 'OpenBadgeCredential'] : ['VerifiableCredential'],
    name: value('title'),
    description: isBadge ? '' : value('description'),
    issuer: { id: issuer, ...(isBadge && { type: ['Profile'] }), name: template.issuerName },
    validFrom: value('validFrom') || created,
    validUntil: value('validUntil'),
    credentialSubject: filled({
      id: value('holderId'),
      name: value('holderName'),
      ...(isBadge ? badgeClaimsOf(value, uuid, issuer) : ownClaimsOf(template, cells)),
    }),
  });
}

function badgeClaimsOf(
  value: (field: FieldName) => string,
  salt: string,
  issuer: string,
): JsonObject {
  const [name, email, title] = [value('holderName'), value('email'), value('title')];
  const type = 'IdentityObject';
  // The address is hashed, so that showing the badge does not give it away.
  const identityHash = `sha256$${hexHashOf(email + salt)}`;
  const identifier: JsonObject[] = [
    ...(name ? [{ type, identityType: 'name', hashed: false, identityHash: name }] : []),
    ...(email ? [{ type, identityType: 'emailAddress', hashed: true, identityHash, salt }] : []),
  ];
  return {
    type: ['AchievementSubject'],
    ...(identifier.length > 0 && { identifier }),
    achievement: {
      id: `urn:uuid:${uuidOf(`${issuer} ${title}`)}`,
      type: ['Achievement'],
      name: title,
      description: value('description') || title,
      criteria: { narrative: value('criteria') || value('description') || title },
    },
  };
}

function ownClaimsOf({ columns }: Template, cells: string[]): JsonObject {
  return Object.fromEntries(
    columns.flatMap(({ heading, field }, index) =>
      field ? [] : [[claimNameOf(heading), cells[index] ?? '']],
    ),
  );
}

function filled(members: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(members).filter(([, value]) => value !== ''));
}

function hexHashOf(text: string): string {
  return bytesToHex(sha256(utf8(text)));
}

/** A version 8 UUID, which RFC 9562 leaves to one's own hash. */
function uuidOf(name: string): string {
  return hexHashOf(name).replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-8$3-a$4-$5');
}
