import { seedOf } from '../../crypto/derivation';
import { publicKeyOf } from '../../crypto/key-pair';
import { encodeSecretKey } from '../../crypto/multikey';
import { printable, shortenMiddle } from '../../data/printable';
import { fragmentOf, parseDidUrl } from '../../did/did-url';
import { keysOf } from '../../did/document';
import { readKeyFile } from '../../did/key-file';
import { usesPreRotation, type Version } from '../../did/version';
import { methodNamed } from '../../methods/registry';
import type { ImportPreview } from '../../protocol/api/custody';
import type { Params } from '../../protocol/wallet-api';
import { fetchHistory } from '../../verifier/fetch-history';
import { readHistory, requireDid, requireHead, type History } from '../../verifier/history';
import { groupApprovals } from '../identities/adopt-history';
import { newIdentity, type Standing } from '../identities/identity';
import { custodyOf } from '../identities/identity-views';
import { mergeHistory, readOwnHistory } from '../identities/merge-history';
import { readIdentityWithLog, replay } from '../identities/stored-log';
import { asNextSigner, heldKeys, nextSigners, type HeldKey } from '../keys/held-keys';
import {
  Keyring,
  phraseRecordOf,
  saveImportedKey,
  savePhrase,
  type ImportedKey,
} from '../keys/keyring';
import { exchangeFor } from '../publishing/inspect-host';
import type { Change } from '../storage/table';
import { Wallet } from '../wallet';

type Request = Params<'import.preview'>;

interface Plan {
  preview: ImportPreview;
  id: string;
  changes: Change[];
}

/** A history from outside, as the wallet would store it. Fetching happens here, outside the queue. */
export async function readSource(wallet: Wallet, source: Request['source']): Promise<History> {
  await wallet.session.vaultKey();
  const now = wallet.platform.now();
  if (source.kind === 'wallet') return replay((await readIdentityWithLog(wallet, source.id)).log);
  if (source.kind === 'log') return readHistory(source.log, () => source.witnessFile, now);

  const { did, method } = parseDidUrl(source.did.trim());
  const history = await fetchHistory(methodNamed(method), did, exchangeFor(wallet), now);
  requireHead(history);
  requireDid(history, did);
  return history;
}

/** Restores a DID from the wallet's phrase, or brings one from another tool with its keys. */
export async function planImport(
  wallet: Wallet,
  history: History,
  request: Request,
  name: string,
): Promise<Plan> {
  const version = requireHead(history);
  const { keyring, phraseChanges } = await keyringFor(wallet, request);
  const { matched, unmatched } = await matchKeys(version, request.keys);
  const own = await readOwnHistory(wallet, version.scid);

  const approvals = groupApprovals(history.approvals);
  const log = history.entries.map(({ text }, index) => ({
    text,
    approvals: approvals.get(index + 1) ?? [],
  }));
  const incoming = {
    ...newIdentity(name, { version, keys: [] }),
    released: request.source.kind === 'wallet' ? 0 : version.number,
    hosted: request.source.kind === 'did' ? version.number : 0,
    paperPhrase: own.identity?.paperPhrase ?? null,
  };
  const withImported = keyring.withImported(matched);
  const { identity, changes } = await mergeHistory(own, { identity: incoming, log }, withImported);

  // A key that is held already keeps its record, which may mark it as exposed.
  const isHeld = ({ publicKey }: ImportedKey): boolean =>
    heldKeys(keyring.storedOnly(), identity.head).some((key) => key.publicKey === publicKey);
  const preview = {
    did: identity.head.version.document.id,
    format: version.format,
    entries: identity.head.version.number,
    deactivated: identity.head.version.deactivated,
    knownAs: own.identity?.name ?? null,
    keys: keySourcesOf(identity.head, withImported),
    unmatched,
    custody: custodyOf(identity, withImported.storedOnly()),
    warnings: history.warnings,
  };
  return {
    preview,
    id: identity.id,
    changes: [
      ...phraseChanges,
      ...matched.filter((key) => !isHeld(key)).map(saveImportedKey),
      ...changes,
    ],
  };
}

async function keyringFor(
  wallet: Wallet,
  { phrase: typed, keepPhrase }: Request,
): Promise<{ keyring: Keyring; phraseChanges: Change[] }> {
  const keyring = await Keyring.open(wallet);
  if (typed.trim() === '') return { keyring, phraseChanges: [] };
  const record = await phraseRecordOf(typed, keyring.timeForNewPhrase(wallet.platform.now()));
  if (keyring.isStored(record.fingerprint)) return { keyring, phraseChanges: [] };
  if (!keepPhrase)
    return { keyring: keyring.including(await seedOf(record.phrase)), phraseChanges: [] };
  return {
    keyring: await Keyring.of([...keyring.stored, record], keyring.imported),
    phraseChanges: [savePhrase(record)],
  };
}

async function matchKeys(
  version: Version,
  file: string,
): Promise<{ matched: ImportedKey[]; unmatched: string[] }> {
  const secrets = file.trim() === '' ? [] : await readKeyFile(file);
  const signers = new Set(nextSigners(version));
  const listed = new Set(keysOf(version.document).map(({ publicKey }) => publicKey));
  const matched: ImportedKey[] = [];
  const unmatched = new Set<string>();
  for (const secret of secrets) {
    const publicKey = publicKeyOf(secret);
    // A key with both roles keeps only the stronger one, so it never signs for a page.
    const role = signers.has(asNextSigner(version, publicKey))
      ? 'update'
      : listed.has(publicKey) && 'document';
    if (role)
      matched.push({
        identityId: version.scid,
        publicKey,
        secretKey: encodeSecretKey(secret),
        role,
        isExposed: false,
      });
    else unmatched.add(publicKey);
  }
  return { matched, unmatched: [...unmatched] };
}

function keySourcesOf(head: Standing, keyring: Keyring): ImportPreview['keys'] {
  const { version } = head;
  const held = heldKeys(keyring, head);
  const sourceOf = (key: HeldKey | undefined): ImportPreview['keys'][number]['source'] => {
    if (!key) return null;
    if (key.phrase === undefined) return 'imported';
    return keyring.isStored(key.phrase) ? 'phrase' : 'paper';
  };
  return [
    ...nextSigners(version).map((mark) => ({
      label: `${usesPreRotation(version.control) ? 'The committed update key' : 'The update key'} ${shortenMiddle(mark, 6)}`,
      source: sourceOf(held.find(({ publicKey }) => asNextSigner(version, publicKey) === mark)),
    })),
    ...keysOf(version.document).map(({ id, publicKey }) => ({
      label: `The key #${printable(fragmentOf(id))}`,
      source: sourceOf(held.find((key) => key.publicKey === publicKey)),
    })),
  ];
}
