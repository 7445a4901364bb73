// A request to join a DID: four public keys, each with its signature over them all and the DID.
// Described in docs/stored-formats.md.
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, concatBytes } from '@noble/hashes/utils.js';
import { fromBase64Url, toBase64Url, utf8, type Bytes } from '../../crypto/encoding';
import { publicBytesOf, signerOf } from '../../crypto/key-pair';
import { encodePublicKey } from '../../crypto/multikey';
import { verifySignature } from '../../crypto/signature';
import { LogbookError } from '../../data/error';
import type { Version } from '../../did/log/version';
import { requireHead } from '../../resolver/history/history';
import { JOIN_KEYS, joinKeysOf, MAX_JOINS, type JoinKeys } from '../keys/join-paths';
import { spellingsIn } from '../keys/key-origin';
import { keyAppearancesIn } from '../keys/key-paths';
import type { DerivedKey, Keyring } from '../keys/keyring';

const PREFIX = 'logbook-join-1';
const [KEY_BYTES, SIGNATURE_BYTES] = [32, 64];
/** About 66 bits, so that nobody who sees a request can make another with its code. */
const CODE_DIGITS = 20;

export interface JoinRequest {
  did: string;
  keys: JoinKeys<string>;
  code: string;
}

export function writeJoinRequest(
  did: string,
  keys: JoinKeys<DerivedKey>,
  keyring: Keyring,
): string {
  const secrets = JOIN_KEYS.map((name) => keyring.secretOf(keys[name]));
  const publicKeys = concatBytes(...secrets.map((secret) => publicBytesOf(secret).bytes));
  const signatures = secrets.map((secret) => signerOf(secret).sign(signedBytesOf(did, publicKeys)));
  return `${PREFIX}!${did}!${toBase64Url(concatBytes(publicKeys, ...signatures))}!`;
}

/** Mail wraps and quotes lines, and people write around them. */
export async function readJoinRequest(text: string): Promise<JoinRequest> {
  const [, found] = text.replace(/[\s>]/g, '').split(`${PREFIX}!`);
  if (found === undefined)
    throw new LogbookError(
      'wrong_file',
      `This is not a request to join. One starts with "${PREFIX}", and comes from "Ask to join" in your colleague's wallet.`,
    );
  const [did = '', encoded = ''] = found.split('!');
  const bytes = fromBase64Url(encoded);
  const keysEnd = JOIN_KEYS.length * KEY_BYTES;
  if (bytes?.length !== keysEnd + JOIN_KEYS.length * SIGNATURE_BYTES) throw damaged();

  const signed = signedBytesOf(did, bytes.subarray(0, keysEnd));
  const read = async (name: (typeof JOIN_KEYS)[number]): Promise<string> => {
    const at = JOIN_KEYS.indexOf(name);
    const key = encodePublicKey({
      type: 'Ed25519',
      bytes: bytes.slice(at * KEY_BYTES, (at + 1) * KEY_BYTES),
    });
    const signature = bytes.slice(
      keysEnd + at * SIGNATURE_BYTES,
      keysEnd + (at + 1) * SIGNATURE_BYTES,
    );
    if (await verifySignature(key, signed, signature)) return key;
    throw damaged();
  };
  const keys = {
    update: await read('update'),
    signIn: await read('signIn'),
    documents: await read('documents'),
    witness: await read('witness'),
  };
  if (new Set(Object.values(keys)).size < JOIN_KEYS.length) throw damaged();
  return { did, keys, code: codeOf(signed) };
}

/** What an entry, a witness or a token signs never starts so, or is never this long. */
function signedBytesOf(did: string, publicKeys: Uint8Array): Bytes {
  return utf8(`${PREFIX} ${did} ${toBase64Url(publicKeys)}`);
}

function codeOf(signed: Uint8Array): string {
  const digits = String(BigInt(`0x${bytesToHex(sha256(signed))}`) % 10n ** BigInt(CODE_DIGITS));
  return digits.padStart(CODE_DIGITS, '0').replace(/\d{5}(?!$)/g, '$& ');
}

function damaged(): LogbookError {
  return new LogbookError(
    'invalid_proof',
    'This request is cut short or has been changed. Ask your colleague to send it again, as a file.',
  );
}

/** Whether any entry has shown one of a request's keys, or a commitment to it. */
export function wereEverUsed(keys: string[], versions: Version[]): boolean {
  const [head] = versions.slice(-1);
  const marks = new Set(head && keys.flatMap((key) => spellingsIn(head, key)));
  return versions.some(
    (version) =>
      keyAppearancesIn(version).some(({ mark }) => marks.has(mark)) ||
      version.control.witnessPolicy?.witnesses.some((did) => marks.has(did)),
  );
}

export function unusedJoinKeys(keyring: Keyring, versions: Version[]): JoinKeys<DerivedKey> {
  const { scid } = requireHead({ versions, warnings: [] });
  const unused = joinKeysOf(keyring.main, scid).find(
    (keys) =>
      !wereEverUsed(
        Object.values(keys).map(({ publicKey }) => publicKey),
        versions,
      ),
  );
  if (unused) return unused;
  throw new LogbookError(
    'too_large',
    `One recovery phrase can join a DID ${MAX_JOINS} times. Make a new phrase in Settings first.`,
  );
}
