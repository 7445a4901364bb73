// A credential says which list it is in, and where. So a copy and the phrase are enough to revoke it.
import { issuerOf } from '../../credentials/credential';
import { readSignedFile } from '../../credentials/signed-file';
import { readDocumentProof } from '../../crypto/document-proof';
import { codedError, LogbookError } from '../../data/error';
import {
  asList,
  isJsonObject,
  isString,
  without,
  type JsonObject,
  type JsonValue,
} from '../../data/json';
import { quote } from '../../data/printable';
import { methodOf } from '../../methods/registry';
import type { ProofForm } from '../../protocol/api/issuing';
import { credentialIn, readStatement, type Statement } from '../../verifier/statement/statement';
import { secondsOfDate } from '../../verifier/validity';
import {
  homeDidOf,
  keptDidsOf,
  movesOf,
  requireSettled,
  saveIdentity,
  soundIdentities,
  type Identity,
} from '../identities/identity';
import { isListName, LIST_SIZE, type ListPlace } from '../identities/status-list';
import { Keyring } from '../keys/keyring';
import { issuingKeysOf } from '../signing/issuer-key';
import type { Change } from '../storage/table';
import type { Wallet } from '../wallet';
import { withRevocations } from './issued-state';
import { listUrlOf } from './list-file';
import { requireOwnSignature } from './own-signature';
import { readRegister, saveBatch, type Batch } from './register';

interface OwnCopy {
  identity: Identity;
  credential: JsonObject;
  list: ListPlace;
  index: number;
}

/** Refuses a credential that no DID of this wallet has signed, with a list of Logbook's. */
export async function readOwnCopy(wallet: Wallet, file: string): Promise<OwnCopy> {
  const statement = readStatement(readSignedFile(file));
  const credential = credentialIn(statement);
  const issuer = issuerOf(credential);
  if (issuer === undefined)
    throw new LogbookError(
      'wrong_file',
      'This is not a credential that names its issuer. Use the file that its holder was given.',
    );
  const [found] = (await soundIdentities(wallet)).flatMap((identity) => {
    const twin = methodOf(identity.head.version).hosting?.twin;
    const names = [homeDidOf(identity), ...movesOf(identity).map(({ from }) => from)];
    const did = names.find((name) => name === issuer || twin?.didOf(name) === issuer);
    return did === undefined ? [] : [{ identity, did }];
  });
  if (!found)
    throw new LogbookError(
      'not_found',
      `Its issuer is ${quote(issuer)}, which is not in this wallet. Restore that DID first.`,
    );
  const { identity, did } = found;
  if (!keptDidsOf(identity).includes(did))
    throw new LogbookError(
      'not_found',
      'Its status list is at an address that the DID has given up. Keep that up again first.',
    );

  const [entry] = asList(credential.credentialStatus).filter(isJsonObject);
  const { statusListCredential: url, statusListIndex: written } = entry ?? {};
  const name = isString(url) ? url.slice(url.lastIndexOf('/') + 1) : '';
  const index = isString(written) && /^\d+$/.test(written) ? Number(written) : LIST_SIZE;
  const place = { name, did, issuer, form: formOf(statement), key: '', publicKey: '' };
  if (!isListName(name) || url !== listUrlOf(identity, place) || index >= LIST_SIZE)
    throw new LogbookError(
      'unsupported_feature',
      "It has no place in one of Logbook's status lists, so only revoking its key ends it.",
    );
  // One that is not valid yet can be revoked too.
  const at = Math.max(wallet.platform.now(), (secondsOfDate(credential.validFrom) ?? 0) * 1000);
  const key = await requireOwnSignature(
    statement,
    issuer,
    requireSettled(identity).version.document,
    at,
  ).catch((cause: unknown) => {
    const { code, message } = codedError(cause);
    throw new LogbookError(
      code,
      `There is nothing to revoke, since this copy does not verify. ${message}`,
      { cause },
    );
  });
  if (issuingKeysOf(identity, await Keyring.open(wallet), place.form).length === 0)
    throw new LogbookError(
      'key_not_held',
      'The wallet holds no key of this DID that could sign its status list. Add a key for signing documents first.',
    );
  return { identity, credential: without(credential, 'proof'), list: { ...place, ...key }, index };
}

function formOf({ token, content }: Statement): ProofForm {
  if (token) return 'jwt';
  return asList(content.proof).some((proof) => readDocumentProof(proof).isRdf) ? 'rdf' : 'proof';
}

/** One that the register lacks is added, so that it shows when the host has the revocation. */
export async function revokeCopy(
  wallet: Wallet,
  { identity, credential, list, index }: OwnCopy,
): Promise<Change[]> {
  const changes = saveIdentity(withRevocations(identity, list, [index]));
  const isKnown = (await readRegister(wallet, identity.id)).some(
    ({ batch, rows }) => batch.list.name === list.name && rows.some((row) => row.index === index),
  );
  if (isKnown) return changes;
  const [subject] = asList(credential.credentialSubject).filter(isJsonObject);
  const textOf = (value: JsonValue | undefined): string => (isString(value) ? value : '');
  const shared = {
    holderName: textOf(subject?.name ?? subject?.id),
    title: textOf(credential.name),
  };
  const batch: Batch = {
    batchId: crypto.randomUUID(),
    createdAt: (secondsOfDate(credential.validFrom) ?? 0) * 1000,
    list,
    template: { kind: 'plain', issuerName: list.issuer, shared, columns: [] },
    count: 1,
    signed: 1,
    isCopy: true,
  };
  const row = { number: 1, cells: [], uuid: textOf(credential.id).replace('urn:uuid:', ''), index };
  return [...changes, ...saveBatch(identity.id, batch, [row])];
}
