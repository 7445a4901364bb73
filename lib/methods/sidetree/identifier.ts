import { toBase64Url, utf8 } from '../../crypto/encoding';
import { readJwtPart } from '../../crypto/jwt';
import { canonicalJson } from '../../data/canonical-json';
import { LogbookError } from '../../data/error';
import type { JsonObject } from '../../data/json';
import { quote } from '../../data/printable';
import { hashOfObject } from './hashing';

/** A method's name can hold a colon, as in `did:ion:test:`. */
const SIDETREE_DID = /^did:([a-z0-9]+(?::[a-z0-9]+)?):(Ei[A-D][\w-]{43})(?::([\w-]+))?$/;

export const SIDETREE_NAMES = ['ion', 'sidetree'];

export interface SidetreeDid {
  network: string;
  suffix: string;
  shortForm: string;
  /** The create operation that a long form carries. */
  operation: JsonObject | undefined;
}

export function isSidetreeDid(did: string): boolean {
  return (
    SIDETREE_NAMES.some((name) => did.startsWith(`did:${name}:`)) ||
    (SIDETREE_DID.test(did) && !/^did:(web|key):/.test(did))
  );
}

export function parseSidetreeDid(did: string): SidetreeDid {
  const [, network, suffix, encoded] = SIDETREE_DID.exec(did) ?? [];
  if (network === undefined || suffix === undefined)
    throw invalid(`${quote(did)} is not of the form did:<method>:<46-character suffix>.`);
  return {
    network,
    suffix,
    shortForm: `did:${network}:${suffix}`,
    operation: encoded === undefined ? undefined : readLongForm(encoded, suffix),
  };
}

export function longFormOf(
  network: string,
  { suffixData = null, delta = null }: JsonObject,
): string {
  return `did:${network}:${hashOfObject(suffixData)}:${toBase64Url(utf8(canonicalJson({ delta, suffixData })))}`;
}

function readLongForm(encoded: string, suffix: string): JsonObject {
  const initial = readJwtPart(encoded);
  if (!initial || Object.keys(initial).sort().join() !== 'delta,suffixData')
    throw invalid('The long form must hold delta and suffixData, and nothing else.');
  if (toBase64Url(utf8(canonicalJson(initial))) !== encoded)
    throw invalid('The long form is not in canonical (JCS) form.');
  if (hashOfObject(initial.suffixData ?? null) !== suffix)
    throw invalid("The long form's suffix is not the hash of its suffixData.");
  return { type: 'create', ...initial };
}

function invalid(message: string): LogbookError {
  return new LogbookError('invalid_did', message);
}
