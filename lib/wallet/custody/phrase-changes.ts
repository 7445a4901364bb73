// Which phrases the wallet has, which is the main one, and which are exposed.
import { LogbookError } from '../../data/error';
import type { PhraseView } from '../../protocol/api/custody';
import { refuseUnlessOverridden, type OverridableCode } from '../../protocol/overrides';
import type { Params } from '../../protocol/wallet-api';
import { derivedKeysOf, soundIdentities, type Identity } from '../identities/identity';
import { withSameLog, type Rewritten } from '../identities/rewrite-log';
import { readEntries, replay } from '../identities/stored-log';
import { findKeysUsedBy } from '../keys/find-keys';
import { Keyring, saveImportedKey, type DerivedKey } from '../keys/keyring';
import {
  mainFirst,
  phraseRecordOf,
  savePhrase,
  statusOfPhrase,
  withMain,
  type StoredPhrase,
} from '../keys/phrase-records';
import { undefinedIfDamaged } from '../storage/records';
import type { Change } from '../storage/table';
import type { Wallet } from '../wallet';
import { isLive } from './irreplaceables';

export async function phraseViews(wallet: Wallet): Promise<PhraseView[]> {
  const all = await soundIdentities(wallet);
  return mainFirst((await Keyring.open(wallet)).stored).map((stored) => ({
    fingerprint: stored.fingerprint,
    status: statusOfPhrase(stored),
    addedAt: stored.addedAt,
    usedBy: all
      .filter((identity) =>
        derivedKeysOf(identity).some(
          (key) => key.phrase === stored.fingerprint && isLive(identity, key),
        ),
      )
      .map(({ name }) => name),
  }));
}

export async function addPhrase(
  wallet: Wallet,
  { phrase, despite }: Params<'phrase.add'>,
): Promise<Change[]> {
  const keyring = await Keyring.open(wallet);
  const added = await phraseRecordOf(phrase, wallet.platform.now());
  if (keyring.isStored(added.fingerprint))
    throw new LogbookError('invalid_phrase', 'The wallet has this phrase already.');
  return [savePhrase(added), ...(await keysFoundWith(wallet, keyring, added, despite))];
}

export async function setMainPhrase(wallet: Wallet, fingerprint: string): Promise<Change[]> {
  const keyring = await Keyring.open(wallet);
  if (requireStored(keyring, fingerprint).isExposed)
    throw new LogbookError(
      'invalid_phrase',
      'An exposed phrase gives no new keys. Choose another, or make a new one.',
    );
  return withMain(keyring.stored, fingerprint).map(savePhrase);
}

export async function markPhraseExposed(wallet: Wallet, fingerprint: string): Promise<Change[]> {
  const keyring = await Keyring.open(wallet);
  const stored = requireStored(keyring, fingerprint);
  if (stored.isMain)
    throw new LogbookError('invalid_request', 'Make another phrase the main one first.');
  return asExposed(wallet, keyring, [
    { ...stored, isExposedAlone: stored.isExposedAlone ?? !stored.isExposed },
  ]);
}

/** The whole vault is taken to be exposed. */
export async function beginExposure(
  wallet: Wallet,
  { phrase, despite }: Params<'exposure.begin'>,
): Promise<Change[]> {
  const keyring = await Keyring.open(wallet);
  const fresh = await phraseRecordOf(phrase, wallet.platform.now());
  if (keyring.isStored(fresh.fingerprint)) {
    throw new LogbookError(
      'invalid_phrase',
      'That phrase has been in this wallet, so it is exposed along with it. If only the old phrase was seen, make this one the main one in Settings, and mark the old one as exposed.',
    );
  }
  return [
    ...(await asExposed(
      wallet,
      keyring,
      keyring.stored.map((stored) => ({ ...stored, isExposedAlone: false })),
    )),
    ...keyring.imported.map((key) => saveImportedKey({ ...key, isExposed: true })),
    savePhrase({ ...fresh, isMain: true }),
    ...(await keysFoundWith(wallet, keyring, fresh, despite)),
  ];
}

/** A DID that takes its update or recovery key from this phrase, and no key of its document. */
export function onPaperOf(all: Identity[], fingerprint: string): Identity | undefined {
  return all.find((identity) => {
    const keys = derivedKeysOf(identity).filter(({ phrase }) => phrase === fingerprint);
    return keys.length > 0 && keys.every(({ path }) => path.role !== 'document');
  });
}

/** Another browser may have moved DIDs onto the phrase already. */
export async function keysFoundWith(
  wallet: Wallet,
  keyring: Keyring,
  added: StoredPhrase,
  despite: OverridableCode[],
): Promise<Change[]> {
  const wider = await Keyring.of([...keyring.stored, added], keyring.imported);
  const changed: Rewritten[] = [];
  for (const identity of await soundIdentities(wallet)) {
    const found = await withSameLog(wallet, identity, wider).catch(undefinedIfDamaged);
    if (found && derivedKeysOf(found.identity).some(({ phrase }) => phrase === added.fingerprint))
      changed.push(found);
  }
  requireNoPaperPhrase(
    changed.map(({ identity }) => identity),
    added.fingerprint,
    despite,
  );
  return changed.flatMap(({ changes }) => changes);
}

export function requireNoPaperPhrase(
  all: Identity[],
  fingerprint: string,
  despite: OverridableCode[],
): void {
  const onPaper = onPaperOf(all, fingerprint);
  if (!onPaper) return;
  refuseUnlessOverridden(
    'paper_phrase',
    despite,
    `That looks like the paper phrase of ${onPaper.name || 'this DID'}. Once it is stored, that DID's keys are no longer on paper alone.`,
  );
}

async function asExposed(
  wallet: Wallet,
  keyring: Keyring,
  exposed: StoredPhrase[],
): Promise<Change[]> {
  const inUse = await derivedKeysInUse(wallet, keyring);
  return exposed.map((stored) => {
    const keys = inUse
      .filter(({ phrase }) => phrase === stored.fingerprint)
      .map(({ publicKey }) => publicKey);
    const exposedKeys = [...new Set([...(stored.exposedKeys ?? []), ...keys])];
    return savePhrase({ ...stored, isMain: false, isExposed: true, exposedKeys });
  });
}

/** One DID may list a key that was made for another, which may have dropped it long ago. */
async function derivedKeysInUse(wallet: Wallet, keyring: Keyring): Promise<DerivedKey[]> {
  const all = await soundIdentities(wallet);
  const heads = all.map(({ head }) => head.version);
  const found: DerivedKey[] = [];
  for (const identity of all) {
    const history = await readEntries(wallet, identity)
      .then((log) => replay(wallet, log))
      .catch(undefinedIfDamaged);
    if (history) found.push(...findKeysUsedBy(heads, history.versions, keyring.seeds));
  }
  return found;
}

function requireStored(keyring: Keyring, fingerprint: string): StoredPhrase {
  const stored = keyring.stored.find((phrase) => phrase.fingerprint === fingerprint);
  if (stored) return stored;
  throw new LogbookError('not_found', 'The wallet has no such phrase.');
}
