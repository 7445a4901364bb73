import { seedOf } from '../../crypto/derivation';
import { codedError, LogbookError, type Problem } from '../../data/error';
import { parseDidUrl } from '../../did/address/did-url';
import { isRetired, type Version } from '../../did/log/version';
import { methodOf, requireMethodOfDid } from '../../methods/registry';
import type { ImportPreview } from '../../protocol/api/custody';
import type { Params } from '../../protocol/wallet-api';
import { readHistory, requireHead } from '../../resolver/history/history';
import { adoptCredentials } from '../credentials/credentials';
import { addressUrlOf } from '../identities/address';
import { isDatedAhead } from '../identities/dates';
import { derivedKeysOf, identities, saveIdentity, soundIdentities } from '../identities/identity';
import { NO_PAST } from '../identities/known-version';
import { readOwnHistory } from '../identities/merge-history';
import { readIdentityWithLog, replay } from '../identities/stored-log';
import { firstOfEachKind } from '../identities/timeline';
import { findDerivedKeys } from '../keys/find-keys';
import { heldKeys } from '../keys/held-keys';
import { originOfKey } from '../keys/key-origin';
import { Keyring, saveImportedKey, type DerivedKey } from '../keys/keyring';
import { phraseRecordOf, savePhrase } from '../keys/phrase-records';
import { channelFor } from '../publishing/choose-channel';
import { fetchWhoisCredentials } from '../publishing/web/whois';
import { custodyOf } from '../status/identity-views';
import { undefinedIfDamaged } from '../storage/records';
import type { Change } from '../storage/table';
import type { Wallet } from '../wallet';
import { didNamedBy, didOfFile, isDidWebFile } from './find-did-web';
import { leakedKeysIn, leakWarnings } from './leak-warnings';
import { keySourcesOf, matchKeys } from './match-keys';
import { mergeImported, type Imported } from './merge-imported';
import { keysFoundWith, onPaperOf, requireNoPaperPhrase } from './phrase-changes';

type Request = Params<'import.preview'>;

const UNANSWERED: Problem = {
  code: 'history_conflict',
  message:
    'This history has entries that the wallet lacks. Before it takes them in, it will show you what they do, and ask whether they were yours.',
};

interface Plan {
  preview: ImportPreview;
  id: string;
  changes: Change[];
}

export async function readSource(wallet: Wallet, { source }: Request): Promise<Imported> {
  if (source.kind === 'wallet') {
    const { log } = await readIdentityWithLog(wallet, source.id);
    return { history: await replay(wallet, log), credentials: [] };
  }
  // A log that is dated in the future can be put right only once it is in the wallet.
  if (source.kind === 'log' && !isDidWebFile(source.log))
    return {
      history: await readHistory(source.log, () => source.witnessFile, Infinity),
      credentials: [],
    };
  const { did, warnings } =
    source.kind === 'log' ? didOfFile(source.log) : await didNamedBy(wallet, source.did);
  const url = parseDidUrl(did);
  const method = requireMethodOfDid(url);
  const channel = channelFor(method);
  const history = await channel.fetchHistory(wallet, method, url.did);
  // A key that has been taken out may have been a thief's.
  const credentials = await fetchWhoisCredentials(wallet, history.versions.slice(-1)).catch(
    (error: unknown) => {
      const message = `Logbook could not read which credentials the DID shows. ${codedError(error).message}`;
      warnings.push({ code: 'unchecked_file', message });
      return [];
    },
  );
  const head = requireHead(history);
  // A log that has been seen at the host is a fact, whether or not the user goes on to add it.
  if (await wallet.records.has(identities, head.scid))
    await channel.inspect(wallet, head.scid).catch(undefinedIfDamaged);
  return {
    history: { ...history, warnings: [...warnings, ...history.warnings] },
    url: channel.isPublished(head) ? addressUrlOf(method, url.did) : undefined,
    credentials,
  };
}

/** Restores a DID from the wallet's phrase, or brings one from another tool with its keys. */
export async function planImport(
  wallet: Wallet,
  imported: Imported,
  request: Request,
  name: string,
): Promise<Plan> {
  const { history } = imported;
  const version = requireHead(history);
  // An earlier format's log can be valid with a DID that has no address, which the wallet needs.
  methodOf(version).hosting?.locate(version.document.id);
  const { keyring, phraseChanges, keptPhrase } = await keyringFor(wallet, request);
  const { matched, unmatched } = matchKeys(version, request.keys);
  const leaked = leakedKeysIn(history);
  const own = await readOwnHistory(wallet, version.scid);

  const withImported = keyring.withImported(matched);
  const merged = await mergeImported(wallet, own, imported, {
    name,
    keyring: withImported,
    isFromWallet: request.source.kind === 'wallet',
  });
  const isWaiting = merged.identity.hosts.unanswered.some(
    ({ versionId }) => versionId === version.versionId,
  );
  // The credentials of a DID that is here already are the user's own choice, and a thief's are nobody's.
  const whois = adoptCredentials(
    merged.identity,
    own.identity || isWaiting ? [] : imported.credentials,
  );
  const keys = (): DerivedKey[] =>
    findDerivedKeys(history.versions, keyring.seeds, derivedKeysOf(merged.identity));
  const identity = isWaiting
    ? { ...whois.identity, head: { version, keys: keys(), past: NO_PAST } }
    : whois.identity;
  if (keptPhrase !== undefined) requireNoPaperPhrase([identity], keptPhrase, request.despite);

  // A key that is held already keeps its record, which may mark it as exposed.
  const held = heldKeys(keyring.storedOnly(), identity.head);
  const added = matched
    .filter(
      ({ publicKey, role }) =>
        !held.some((key) => key.publicKey === publicKey && key.role === role),
    )
    .map((key) => ({
      ...key,
      isExposed:
        leaked.has(key.publicKey) ||
        (originOfKey(key.publicKey, identity.head, keyring).isExposed ?? false),
    }));
  const preview = {
    did: identity.head.version.document.id,
    format: version.format,
    entries: identity.head.version.number,
    deactivated: identity.head.version.deactivated,
    isRetired: isRetired(identity.head.version),
    knownAs: own.identity?.name ?? null,
    keys: keySourcesOf(identity.head, withImported),
    unmatched,
    custody: custodyOf(identity, withImported.storedOnly()),
    credentials: whois.changes.length,
    warnings: firstOfEachKind([
      ...(isWaiting ? [UNANSWERED] : []),
      ...leakWarnings(identity.head.version, leaked),
      ...dateWarnings(version, wallet.platform.now()),
      ...history.warnings,
    ]),
  };
  return {
    preview,
    id: identity.id,
    changes: [
      ...phraseChanges,
      ...added.map(saveImportedKey),
      ...merged.changes,
      ...whois.changes,
      ...saveIdentity(whois.identity),
    ],
  };
}

async function keyringFor(
  wallet: Wallet,
  { phrase: typed, keepPhrase, despite }: Request,
): Promise<{ keyring: Keyring; phraseChanges: Change[]; keptPhrase?: string }> {
  const keyring = await Keyring.open(wallet);
  if (typed.trim() === '') return { keyring, phraseChanges: [] };
  const record = await phraseRecordOf(typed, wallet.platform.now());
  if (keyring.isStored(record.fingerprint)) return { keyring, phraseChanges: [] };
  if (!keepPhrase)
    return { keyring: keyring.including(await seedOf(record.phrase)), phraseChanges: [] };
  const onPaper = onPaperOf(await soundIdentities(wallet), record.fingerprint);
  if (onPaper)
    throw new LogbookError(
      'invalid_phrase',
      `That is the paper phrase of ${onPaper.name}, so it is not kept. To stop using paper, move that DID's keys into the wallet.`,
    );
  return {
    keyring: await Keyring.of([...keyring.stored, record], keyring.imported),
    phraseChanges: [savePhrase(record), ...(await keysFoundWith(wallet, keyring, record, despite))],
    keptPhrase: record.fingerprint,
  };
}

function dateWarnings(version: Version, now: number): Problem[] {
  if (!isDatedAhead(version, now)) return [];
  const message = `The newest entry is dated ${version.time}. Unless this computer's clock is slow, resolvers refuse the log. Once it is added, you can sign that entry again.`;
  return [{ code: 'time_in_future', message }];
}
