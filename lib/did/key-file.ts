import { base64 } from '@scure/base';
import { secretKeyFromPkcs8, secretKeyFromSec1 } from '../crypto/der-keys';
import type { Bytes } from '../crypto/encoding';
import { decodeSecretKey, type KeyBytes } from '../crypto/multikey';
import { secretKeyFromOpenSsh } from '../crypto/openssh-key';
import { LogbookError, unlessRefused } from '../data/error';
import { stringsWithin } from '../data/json';
import { scanJson } from '../data/json-scanner';
import { MIB } from '../data/limits';
import { parseJson } from '../data/parse-json';
import { trimmedText } from '../data/text-file';
import { secretKeysWithin } from './document/private-parts';
import { refuseOtherJson } from './file-kinds';

// Nothing here quotes its input: an error message must not repeat a secret.

const MAX_KEYS = 256;
const PEM_BLOCK = /-----BEGIN ([A-Z\d ]{1,40})-----([^-]*)/g;
const ENV_LINE = /^[ \t]*(?:export +)?DID_VERIFICATION_METHODS *= *["']?([\w+/=]*)/m;
/** The fence and the comment lines that come along when JSON is copied from a page. */
const AROUND_JSON = /^[ \t]*(?:```|\/\/).*$/gm;
const PEM_READERS = new Map<string, (bytes: Bytes) => KeyBytes | undefined>([
  ['PRIVATE KEY', secretKeyFromPkcs8],
  ['EC PRIVATE KEY', secretKeyFromSec1],
  ['OPENSSH PRIVATE KEY', secretKeyFromOpenSsh],
]);

/** The private keys in a text: multikeys, JSON, PEM, an OpenSSH key, or a didwebvh-ts `.env`. */
export function readKeyFile(file: string): KeyBytes[] {
  const text = trimmedText(file);
  if (text === '') throw invalid('The key file is empty. Pick another.');
  if (text.length > MIB)
    throw new LogbookError(
      'too_large',
      'The file is larger than 1 MiB, which is too large for keys. Pick the key file itself.',
    );
  const keys: KeyBytes[] = [];
  for (const key of keysIn(text)) {
    if (keys.push(key) > MAX_KEYS)
      throw new LogbookError('too_large', `The file has more than ${MAX_KEYS} keys. Split it.`);
  }
  if (keys.length > 0) return keys;
  if (/^(ssh|ecdsa)-\S+ AAAA|BEGIN (SSH2 )?PUBLIC KEY/.test(text))
    throw invalid(
      'This is a public key. Pick the private one, which often has the same name without ".pub".',
    );
  throw invalid(
    'No private key was found. Logbook reads secretKeyMultibase, JWK, privateKeyBase58, privateKeyHex, PEM, OpenSSH keys and the .env file of didwebvh-ts.',
  );
}

function* keysIn(text: string): Generator<KeyBytes> {
  const packed = ENV_LINE.exec(text)?.[1];
  const json = text.replace(AROUND_JSON, '').trim();
  if (/^[[{]/.test(json)) yield* keysInJson(json);
  else if (packed) yield* keysInJson(new TextDecoder().decode(fromBase64(packed)));
  else {
    yield* (text.match(/\bz\w+/g) ?? []).flatMap((word) => decodeSecretKey(word) ?? []);
    yield* keysInPem(text);
  }
}

function* keysInJson(text: string): Generator<KeyBytes> {
  // Scanned apart, because only its refusal is sure not to quote the text.
  const extent = scanJson(text, 0);
  const value = unlessRefused(() => parseJson(text, extent));
  if (value === undefined) {
    const [first] = text.split(/[\r\n]/, 1);
    refuseOtherJson(unlessRefused(() => parseJson(first ?? '')) ?? null, 'key');
    throw invalid(
      'The keys are not valid JSON. The file may have been cut off, or have a stray comma.',
    );
  }
  let isEmpty = true;
  for (const keys of [secretKeysWithin(value), keysInPem([...stringsWithin(value)].join('\n'))]) {
    for (const key of keys) {
      isEmpty = false;
      yield key;
    }
  }
  if (isEmpty) refuseOtherJson(value, 'key');
}

function* keysInPem(text: string): Generator<KeyBytes> {
  for (const [, label = '', body = ''] of text.matchAll(PEM_BLOCK)) {
    if (!label.endsWith('PRIVATE KEY')) continue;
    // The older encryption has a "Proc-Type" header, at whose dash the body ends.
    if (label.startsWith('ENCRYPTED') || body.trim() === 'Proc') {
      throw invalid(
        'This key is encrypted with a passphrase. Run openssl pkey -in FILE -out plain.pem and import plain.pem. Then delete it.',
      );
    }
    // In an environment variable, the line ends are often written as escapes.
    const key = PEM_READERS.get(label)?.(fromBase64(body.replace(/\\[rn]/g, '')));
    if (!key)
      throw invalid('The key is damaged, or is not an Ed25519, P-256, secp256k1 or X25519 key.');
    yield key;
  }
}

function fromBase64(text: string): Bytes {
  try {
    return new Uint8Array(base64.decode(text.replace(/\s/g, '')));
  } catch {
    throw invalid('The base64 text of the key is damaged. The file may have been cut off.');
  }
}

function invalid(message: string): LogbookError {
  return new LogbookError('invalid_key', message);
}
