// A status list as the file that a host serves.
import { gzipSync } from 'fflate';
import { CREDENTIALS_CONTEXT } from '../../credentials/credential';
import { readSignedFile } from '../../credentials/signed-file';
import { toBase64Url } from '../../crypto/encoding';
import { codedError, LogbookError } from '../../data/error';
import type { JsonObject } from '../../data/json';
import { didFileUrl } from '../../did/address/web-location';
import type { DidDocument } from '../../did/document/document';
import { addKey, emptyDocument } from '../../did/document/edits';
import { hostingOf } from '../../did/method/method';
import { methodOf } from '../../methods/registry';
import { readStatement } from '../../verifier/statement/statement';
import { BITSTRING_FORMAT } from '../../verifier/status/bitstring-status-list';
import { requireSettled, type Identity } from '../identities/identity';
import {
  isKeyOf,
  LIST_SIZE,
  revocationsOf,
  type ListPlace,
  type OwnList,
} from '../identities/status-list';
import type { Keyring } from '../keys/keyring';
import { issuingKeysOf, securerFor } from '../signing/issuer-key';
import { requireOwnSignature } from './own-signature';

export function listUrlOf({ head }: Identity, { did, name }: ListPlace): string {
  return didFileUrl(hostingOf(methodOf(head.version)).locate(did), name);
}

export function statusEntryOf(url: string, index: number): JsonObject {
  return {
    id: `${url}#${index}`,
    type: 'BitstringStatusListEntry',
    statusPurpose: 'revocation',
    statusListIndex: String(index),
    statusListCredential: url,
  };
}

/**
 * It is signed by the key of its credentials, so that it lasts as long as they do, even if no browser
 * knows of it any more. Once that key is gone, another signs. It has no end, since a locked wallet
 * could not renew it. `undefined` if the wallet holds no key for it.
 */
export async function writeListFile(
  identity: Identity,
  keyring: Keyring,
  list: OwnList,
): Promise<string | undefined> {
  const keys = issuingKeysOf(identity, keyring, list.form);
  const { retired } = requireSettled(identity).past;
  const key =
    keys.find((each) => isKeyOf(list, each)) ??
    keys.find(({ publicKey }) => !retired.includes(publicKey)) ??
    keys[0];
  if (!key) return undefined;
  const bits = new Uint8Array(LIST_SIZE / 8);
  for (const index of revocationsOf(list))
    bits[index >> 3] = (bits[index >> 3] ?? 0) | (0x80 >> (index & 7));
  const url = listUrlOf(identity, list);
  return securerFor(
    identity,
    key,
    list,
  )({
    '@context': [CREDENTIALS_CONTEXT],
    id: url,
    type: ['VerifiableCredential', 'BitstringStatusListCredential'],
    issuer: list.issuer,
    credentialSubject: {
      id: `${url}#list`,
      type: 'BitstringStatusList',
      statusPurpose: 'revocation',
      encodedList: `u${toBase64Url(gzipSync(bits, { mtime: 0 }))}`,
    },
  });
}

export interface ListCopy {
  /** Whoever signed it. */
  revoked: number[];
  /** `former` is the key of its credentials, which the DID no longer has. */
  signer: 'present' | 'former' | null;
}

/** `undefined` for a file that is not this list. */
export function readListFile(
  identity: Identity,
  list: ListPlace,
  file: string,
  now: number,
): Promise<ListCopy | undefined> {
  return requireListFile(identity, list, file, now).catch(
    (error: unknown) => void codedError(error),
  );
}

async function requireListFile(
  identity: Identity,
  list: ListPlace,
  file: string,
  now: number,
): Promise<ListCopy> {
  const url = listUrlOf(identity, list);
  const statement = readStatement(readSignedFile(file));
  const { bits } = await BITSTRING_FORMAT.read(statement, [url], (size) => size);
  if (bits.length !== LIST_SIZE / 8)
    throw new LogbookError('invalid_status', 'It is not a list that Logbook wrote.');
  const revoked = [...bits.entries()].flatMap(([place, byte]) =>
    byte === 0
      ? []
      : [0, 1, 2, 3, 4, 5, 6, 7]
          .filter((bit) => byte & (0x80 >> bit))
          .map((bit) => place * 8 + bit),
  );
  const { document } = requireSettled(identity).version;
  const former = addKey(
    emptyDocument(document.id),
    { fragment: list.key, publicKey: list.publicKey },
    ['assertionMethod'],
  );
  const isSignedIn = async (each: DidDocument): Promise<boolean> =>
    !(
      (await requireOwnSignature(statement, list.issuer, each, now).catch(codedError)) instanceof
      Error
    );
  return {
    revoked,
    signer: (await isSignedIn(document)) ? 'present' : (await isSignedIn(former)) ? 'former' : null,
  };
}
