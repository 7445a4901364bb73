// The way out after a fast clock: the entries that are dated in the future are signed again.
import { multihashOf } from '../../crypto/hash';
import { canonicalJson } from '../../data/canonical-json';
import { LogbookError } from '../../data/error';
import { count } from '../../data/printable';
import { formatTimestamp } from '../../data/timestamp';
import { describeChange } from '../../did/describe/describe-change';
import { verifyChain } from '../../did/log/chain';
import { entryOf } from '../../did/log/log-file';
import type { Version } from '../../did/log/version';
import { methodOf } from '../../methods/registry';
import type { ReviewInWords } from '../../protocol/api/changes';
import type { Params } from '../../protocol/wallet-api';
import { requireHead } from '../../resolver/history/history';
import { isDatedAhead, requireRightClock } from '../identities/dates';
import {
  derivedKeysOf,
  keptDidsOf,
  requireAnswered,
  settledOf,
  type Identity,
} from '../identities/identity';
import { siteOf } from '../identities/published';
import { withLog } from '../identities/rewrite-log';
import type { StoredEntry } from '../identities/stored-entry';
import { readEntries, replay } from '../identities/stored-log';
import { findDerivedKeys } from '../keys/find-keys';
import { heldSigners, type HeldKey } from '../keys/held-keys';
import type { KeyState } from '../keys/key-state';
import { Keyring } from '../keys/keyring';
import type { Change } from '../storage/table';
import type { Wallet } from '../wallet';
import { nextEntryTime, signEntry } from './next-entry';
import { stateAsJson } from './next-state';

interface Signed {
  text: string;
  keyState: KeyState;
}

export interface Redating {
  review: ReviewInWords;
  changes: Change[];
}

export async function planRedating(
  wallet: Wallet,
  identity: Identity,
  { paperPhrase, despite }: Params<'dates.review'>,
  hostTime: number | undefined,
): Promise<Redating> {
  const now = wallet.platform.now();
  requireRightClock(now, hostTime, despite);
  requireAnswered(identity);
  const stored = await readEntries(wallet, identity);
  const { versions } = await replay(wallet, stored);
  const sound = versions.slice(0, requireSoundStart(versions, now, hostTime));
  const ahead = versions.slice(sound.length);

  const vault = await Keyring.open(wallet);
  // The entries may have moved from one paper to another.
  const typed = (paperPhrase ?? '').split(/\n\s*\n/).filter((phrase) => phrase.trim() !== '');
  const papers = await Promise.all(typed.map((phrase) => vault.paperSeed(phrase)));
  const keyring = papers.reduce((all, paper) => all.including(paper), vault);
  const signed: Signed[] = [];
  let head: KeyState = {
    version: requireHead({ versions: sound, warnings: [] }),
    keys: findDerivedKeys(sound, keyring.seeds, derivedKeysOf(identity)),
  };
  for (const version of ahead) {
    const entry = await signAgain(
      version,
      { ...head, keys: [...head.keys, ...derivedKeysOf(identity)] },
      keyring,
      now,
    );
    signed.push(entry);
    head = entry.keyState;
    // Nothing can be built on an entry that waits for others.
    if (head.version.approvers) break;
  }

  const again = signed.map(({ text }, index): StoredEntry => {
    const { signedHere = { rotates: false } } = stored[sound.length + index] ?? {};
    return { text, approvals: [], signedHere };
  });
  const { changes } = await withLog(wallet, superseding(identity, ahead), {
    stored,
    log: [...stored.slice(0, sound.length), ...again],
    keyring,
    draft: { isShared: false },
  });
  return {
    changes,
    review: reviewOfRedating(identity, [...sound.slice(-1), ...ahead], signed, now),
  };
}

/** Gives up the entries that are dated in the future. `versionId` is that of the last, as it was shown. */
export async function discardDatedAhead(
  wallet: Wallet,
  identity: Identity,
  versionId: string,
  hostTime: number | undefined,
): Promise<Change[]> {
  const stored = await readEntries(wallet, identity);
  const { versions } = await replay(wallet, stored);
  const sound = requireSoundStart(versions, wallet.platform.now(), hostTime);
  if (settledOf(identity)?.version.versionId !== versionId)
    throw new LogbookError('stale_change', 'The DID has just changed. Look at it again.');
  if (keptDidsOf(identity).some((did) => siteOf(identity, did).newest > sound))
    throw new LogbookError('history_conflict', 'The host has had these entries. Sign them again.');
  const rewrite = { stored, log: stored.slice(0, sound), keyring: await Keyring.open(wallet) };
  return (await withLog(wallet, superseding(identity, versions.slice(sound)), rewrite)).changes;
}

function superseding(identity: Identity, versions: Version[]): Identity {
  const superseded = [...identity.hosts.superseded, ...versions.map(({ versionId }) => versionId)];
  return { ...identity, hosts: { ...identity.hosts, superseded } };
}

/** Gives how many entries are rightly dated, if there are some of those and some that are not. */
function requireSoundStart(versions: Version[], now: number, hostTime: number | undefined): number {
  // An entry that either clock accepts may be live, and signing it again would fork the DID.
  const sound = versions.findIndex((version) =>
    isDatedAhead(version, Math.max(now, hostTime ?? now)),
  );
  if (sound > 0) return sound;
  if (sound === 0) {
    throw new LogbookError(
      'time_in_future',
      'The first entry is dated in the future, and the DID itself is made from it. Create a successor, which takes over the document, or wait until then.',
    );
  }
  if (isDatedAhead(versions.at(-1), now)) {
    throw new LogbookError(
      'clock_behind',
      "By the host's clock, the entries are rightly dated. Correct this computer's clock.",
    );
  }
  throw new LogbookError('invalid_change', 'No entry is dated in the future.');
}

/** The entry keeps its number, and so its keys keep their paths. */
async function signAgain(
  version: Version,
  previous: KeyState,
  keyring: Keyring,
  now: number,
): Promise<Signed> {
  // Under pre-rotation an entry lists the key that signs it, so that one must sign again.
  const isListed = ({ publicKey }: HeldKey): number =>
    Number(version.control.updateKeys.includes(publicKey));
  const [signer, ...others] = heldSigners(keyring, previous).sort(
    (left, right) => isListed(right) - isListed(left),
  );
  if (!signer) {
    throw new LogbookError(
      'key_not_held',
      `The wallet lacks the key that signs entry ${version.number}. Enter its paper phrase, or import it.`,
    );
  }
  const method = methodOf(version);
  const time = nextEntryTime(now, previous.version);
  const text = signEntry(method, previous.version, version, [signer, ...others], time);
  const chain = await verifyChain([entryOf(text)], previous.version, method.entryCheck(now));
  const again = requireHead(chain);
  const keys = findDerivedKeys([previous.version, again], keyring.seeds, previous.keys);
  return { text, keyState: { version: again, keys } };
}

/** `old` starts with the last entry that stays. */
function reviewOfRedating(
  identity: Identity,
  old: Version[],
  signed: Signed[],
  now: number,
): ReviewInWords {
  const versions = [old[0], ...signed.map(({ keyState }) => keyState.version)];
  const dropped = old.length - versions.length;
  const sentences = signed.map(
    ({ keyState: { version } }, index) =>
      `Signs entry ${version.number}, dated ${old[index + 1]?.time ?? ''}, again: ${describeChange(versions[index], version).join('. ')}`,
  );
  return {
    // The head stands for all that is signed again, and the sentences for how much of it is.
    digest: multihashOf(canonicalJson([identity.head.version.versionId, sentences])),
    sentences,
    cautions: [
      `This computer's clock says ${formatTimestamp(now)}. If that is wrong, stop and correct it: the entries may be live, and this would fork the DID.`,
      'Once their dates have come, the old entries are a valid fork for anyone who has kept a copy. Publish soon.',
      ...(signed.at(-1)?.keyState.version.approvers
        ? [
            'The last of these needs its approvals again. Whoever approved the old one must first withdraw from it.',
          ]
        : []),
      ...(dropped > 0
        ? [
            `${count(dropped, 'later entry is', 'later entries are')} dropped. Make those changes again afterwards.`,
          ]
        : []),
    ],
    json: JSON.stringify(
      signed.map(({ keyState }) => stateAsJson(keyState.version)),
      null,
      2,
    ),
  };
}
