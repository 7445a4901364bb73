import { MIN_RSA_BITS, type VerifyingKey } from '../../crypto/verifying-key';
import { codedError, LogbookError, type Problem } from '../../data/error';
import { asList } from '../../data/json';
import { fragmentOf, parseDidUrl } from '../../did/address/did-url';
import { idOf, keysOf, type DidDocument, type DocumentKey } from '../../did/document/document';
import { keyOfMethod } from '../../did/document/key-spellings';
import type { Relationship } from '../../did/document/relationships';
import type { UncheckedSignature } from '../signature';

/** For a signature that names no key. */
const MAX_TRIED_KEYS = 32;
/** A sound document repeats a key at most once for each relationship. */
const MAX_COPIES = 16;

/** Reading a large document again for each of many signatures would add up. */
const keyLists = new WeakMap<DidDocument, DocumentKey[]>();

export interface ListedKey {
  id: string;
  key: VerifyingKey;
  /** About how it is written, and how it was found. */
  warnings: Problem[];
}

export function keysListedIn(document: DidDocument): DocumentKey[] {
  const keys = keyLists.get(document) ?? keysOf(withDraftKeyList(document));
  keyLists.set(document, keys);
  return keys;
}

/** Drafts of DID Core had `publicKey` for `verificationMethod`. An id that is defined today is not read there. */
export function withDraftKeyList(document: DidDocument): DidDocument {
  if (!('publicKey' in document)) return document;
  const defined = new Set(keysOf(document).map(({ id }) => id));
  const others = asList(document.publicKey).filter(
    (item) => !defined.has(idOf(document, item) ?? ''),
  );
  return { ...document, verificationMethod: [...asList(document.verificationMethod), ...others] };
}

/** Without the query, in which a signer may name a version. */
export function plainKeyId(keyId: string): string {
  const { did, path, fragment = '' } = parseDidUrl(keyId);
  return `${did}${path}#${fragment}`;
}

/** The key that a document lists under an id and a role. `where` names the document in messages. */
export function listedKey(
  listed: DocumentKey[],
  id: string,
  role: Relationship,
  where: string,
): ListedKey {
  const copies = listed.filter((candidate) => candidate.id === id);
  if (copies.length === 0)
    throw new LogbookError(
      'key_not_listed',
      `There is no key ${id} in ${where}. If this did come from that signer, ask them for a new one.`,
    );
  if (copies.length > MAX_COPIES)
    throw new LogbookError('invalid_document', `${copies.length} keys have the id ${id}.`);

  const departures = new Set(copies.length > 1 ? ['is defined more than once'] : []);
  const [key, ...others] = copies.map(({ method }) =>
    keyOfMethod(method, (departure) => departures.add(departure)),
  );
  if (others.some((other) => other?.fingerprint !== key?.fingerprint))
    throw new LogbookError('invalid_document', `Two keys have the id ${id}.`);
  if (!copies.some(({ relationships }) => relationships.includes(role))) {
    const message = `The key ${id} is not listed under ${role} in ${where}.`;
    throw new LogbookError('wrong_purpose', message);
  }
  if (!key) {
    const message = `The key ${id} is malformed, ambiguous, or of a type that Logbook does not read.`;
    throw new LogbookError('invalid_key', message);
  }
  if (key.type === 'RSA' && key.bits < MIN_RSA_BITS) {
    const message = `The key ${id} is RSA of ${key.bits} bits. At least ${MIN_RSA_BITS} are needed.`;
    throw new LogbookError('weak_key', message);
  }
  const warnings = [...departures].map((departure) => ({
    code: 'key_spelling',
    message: `The key ${id} ${departure}.`,
  }));
  return { id, key, warnings };
}

/** Gives the key that made the signature. */
export async function requireSignedIn(
  document: DidDocument,
  unchecked: UncheckedSignature,
  where: string,
): Promise<ListedKey> {
  const { path, fragment } = parseDidUrl(unchecked.keyId);
  if (path === '' && fragment === undefined) return findSigningKey(document, unchecked, where);
  const listed = listedKey(
    keysListedIn(document),
    plainKeyId(unchecked.keyId),
    unchecked.role,
    where,
  );
  if (await unchecked.isSignedBy(listed.key)) return listed;
  throw notSigned();
}

/** Only the DID's own keys that have the role are tried. */
async function findSigningKey(
  document: DidDocument,
  unchecked: UncheckedSignature,
  where: string,
): Promise<ListedKey> {
  const own = keysListedIn(document).filter(({ id }) => id.startsWith(`${document.id}#`));
  const ids = new Set(
    own.filter(({ relationships }) => relationships.includes(unchecked.role)).map(({ id }) => id),
  );
  if (ids.size === 0)
    throw new LogbookError(
      'key_not_listed',
      `There is no key under ${unchecked.role} in ${where}.`,
    );

  let obstacle: LogbookError | undefined;
  for (const id of [...ids].slice(-MAX_TRIED_KEYS).reverse()) {
    try {
      const listed = listedKey(own, id, unchecked.role, where);
      if (!(await unchecked.isSignedBy(listed.key))) continue;
      const message = `The signature names no key. It is that of #${fragmentOf(id)}.`;
      return { ...listed, warnings: [...listed.warnings, { code: 'key_not_named', message }] };
    } catch (error) {
      obstacle ??= codedError(error);
    }
  }
  if (ids.size <= MAX_TRIED_KEYS) throw obstacle ?? notSigned();
  const message = `The signature names no key, and only the last ${MAX_TRIED_KEYS} are tried.`;
  throw new LogbookError('too_large', message);
}

function notSigned(): LogbookError {
  return new LogbookError(
    'invalid_signature',
    'The signature does not verify. The content has changed since, or another key signed it.',
  );
}
