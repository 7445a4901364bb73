// A DID that has left a phrase may have fled it, in another browser. It does not go back unasked.
import type { Version } from '../../did/log/version';
import { methodOf } from '../../methods/registry';
import { refuseUnlessOverridden, type OverridableCode } from '../../protocol/overrides';
import { versionsUpTo } from '../identities/stored-log';
import { numberingOf } from '../keys/choose-numbering';
import { findKeysUsedBy } from '../keys/find-keys';
import type { HeldKey } from '../keys/held-keys';
import { keyAppearancesIn } from '../keys/key-paths';
import type { Keyring, DerivedKey } from '../keys/keyring';
import type { KeyState } from '../keys/key-state';
import type { Wallet } from '../wallet';
import type { Authorization, LeftPhrase } from './authorization';

/** Whether the DID has had keys from the main phrase, and its newest come from elsewhere. */
export async function leftPhraseOf(
  wallet: Wallet,
  keyring: Keyring,
  head: KeyState,
  signer: HeldKey,
): Promise<LeftPhrase | undefined> {
  const others = keysFromElsewhere(head, keyring, signer);
  if (others.length === 0 || isMainNewest(head, keyring, others)) return undefined;

  const versions = await versionsUpTo(wallet, head.version);
  const since = firstAppearances(versions);
  const newest = others.reduce((left, right) =>
    since(right.publicKey) > since(left.publicKey) ? right : left,
  );
  const fromMain = (users: Version[], history = versions): DerivedKey[] =>
    findKeysUsedBy(users, history, [keyring.main]);
  // A recovery key stays where it is while the others move.
  const isBack = fromMain(versions.slice(since(newest.publicKey) - 1)).some(
    ({ publicKey, path }) =>
      path.role !== 'recovery' && since(publicKey) >= since(newest.publicKey),
  );
  if (isBack) return undefined;

  const { phrase = '' } = newest;
  const isExposed = keyring.isExposed(phrase);
  const seed = keyring.isStored(phrase) && !isExposed ? keyring.seedNamed(phrase) : undefined;
  const first = versions.slice(0, 1);
  const hasBeenOnMain =
    // A node does not show what came before the state that it reports.
    (seed !== undefined && versions.some(({ isTrusted }) => isTrusted)) ||
    // Most often it is the phrase that the DID was made with, which spares a search of the whole log.
    fromMain(first, first).length > 0 ||
    fromMain(versions).length > 0;
  return hasBeenOnMain ? { seed, isExposed } : undefined;
}

export function requireNoReturn(
  { keyring, head, leftPhrase }: Authorization,
  next: KeyState,
  despite: OverridableCode[],
): void {
  const had = new Set(head.keys.map(({ publicKey }) => publicKey));
  const takesFromMain = next.keys.some(
    ({ phrase, publicKey }) => phrase === keyring.main.fingerprint && !had.has(publicKey),
  );
  if (!leftPhrase || !takesFromMain) return;
  const advice = leftPhrase.isExposed
    ? 'The phrase that it went to is marked as exposed. If in doubt, make a new one first, under "My keys were exposed" in Settings.'
    : 'Make the newer phrase your main one first, in Settings.';
  refuseUnlessOverridden(
    'left_phrase',
    despite,
    `This DID seems to have left your main recovery phrase. If that phrase was exposed, this change would hand the DID back to the thief. ${advice}`,
  );
}

type SourcedKey = Pick<HeldKey, 'publicKey' | 'phrase'>;

function keysFromElsewhere({ keys }: KeyState, keyring: Keyring, signer: HeldKey): SourcedKey[] {
  const main = keyring.main.fingerprint;
  // Update keys that went to paper, or to a key from another tool, leave the DID in the wallet.
  const isStillInWallet = keys.some(
    ({ phrase, path }) => keyring.isStored(phrase) && path.role === 'document',
  );
  return [...keys, signer].filter(
    ({ phrase = '' }) => phrase !== main && (keyring.isStored(phrase) || !isStillInWallet),
  );
}

/** From the keys' paths, where those tell. It spares reading the log. */
function isMainNewest(
  { version, keys }: KeyState,
  { main }: Keyring,
  others: SourcedKey[],
): boolean {
  const entryOf = (key: DerivedKey | undefined): number | undefined =>
    key && numberingOf(version).entryOf(key);
  const newest = Math.max(
    0,
    ...keys.filter(({ phrase }) => phrase === main.fingerprint).map((key) => entryOf(key) ?? 0),
  );
  return others.every(
    ({ publicKey }) =>
      (entryOf(keys.find((key) => key.publicKey === publicKey)) ?? Infinity) <= newest,
  );
}

/** Gives the number of the entry that first showed a key, or committed to it. */
function firstAppearances(versions: Version[]): (publicKey: string) => number {
  const first = new Map(
    versions
      .toReversed()
      .flatMap((version) =>
        keyAppearancesIn(version).map(({ mark }) => [mark, version.number] as const),
      ),
  );
  const [start] = versions;
  return (publicKey) => (start && first.get(methodOf(start).commitmentTo(publicKey))) ?? 1;
}
