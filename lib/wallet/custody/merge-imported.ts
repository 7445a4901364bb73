import { utf8 } from '../../crypto/encoding';
import type { JsonObject } from '../../data/json';
import { joinEntries } from '../../did/log-file';
import { isRetired, type Version } from '../../did/version';
import { requireHead, type History } from '../../verifier/history';
import { digestOf } from '../identities/address';
import { newIdentity, saveIdentity, type Identity } from '../identities/identity';
import { NO_PAST } from '../identities/known-version';
import { mergeHistory, type OwnHistory } from '../identities/merge-history';
import type { Rewritten } from '../identities/rewrite-log';
import { storableEntries } from '../identities/stored-entry';
import { findKeysUsedBy } from '../keys/find-keys';
import { heldSigners } from '../keys/held-keys';
import type { DerivedKey, Keyring } from '../keys/keyring';
import { withLook } from '../looks/record-look';
import type { Wallet } from '../wallet';

/** A DID from a file, its host or its node. */
export interface Imported {
  history: History;
  /** Where it was fetched from, if it is known to be what is published there. */
  url?: string;
  /** Those that its whois file shows. */
  credentials: JsonObject[];
}

export async function mergeImported(
  wallet: Wallet,
  own: OwnHistory,
  { history, url }: Imported,
  { name, keyring, isFromWallet }: { name: string; keyring: Keyring; isFromWallet: boolean },
): Promise<Rewritten> {
  const version = requireHead(history);
  const log = storableEntries(history);
  const identity: Identity = {
    ...newIdentity(name, { version, keys: [], past: NO_PAST }),
    paperPhrase: own.identity?.paperPhrase ?? null,
    released: { downloaded: isFromWallet ? 0 : log.length, uploaded: 0 },
  };
  const trusted = own.identity ? undefined : lastInControl(history.versions, keyring);
  const merged = await mergeHistory(
    wallet,
    own,
    { identity, log, trusted, mayBePublished: true },
    keyring,
  );
  if (own.identity || url === undefined) return merged;

  const digest = await digestOf(utf8(joinEntries(log.map(({ text }) => text))));
  const sights = [{ url, digest, history, witnessed: log.length, defect: null }];
  const kept = log.slice(0, merged.identity.head.version.number);
  const seen = await withLook(
    wallet,
    { identity: merged.identity, log: kept },
    { at: wallet.platform.now(), sights },
  );
  return {
    identity: seen.identity,
    changes: [...merged.changes, ...seen.changes, ...saveIdentity(seen.identity)],
  };
}

/**
 * For a DID that these phrases could once change and no longer can, the last entry at which they
 * could. The entries after it may be how it was stolen, so they are asked about.
 */
function lastInControl(versions: Version[], keyring: Keyring): number | undefined {
  const head = requireHead({ versions, warnings: [] });
  if (head.deactivated || isRetired(head) || head.control.recoveryCommitment !== null)
    return undefined;
  const canSign = (version: Version, keys: DerivedKey[]): boolean =>
    heldSigners(keyring, { version, keys }).length > 0;
  const ends = findKeysUsedBy([...versions.slice(0, 1), head], versions, keyring.seeds);
  // This spares a search of the whole log for a DID that was never the owner's.
  if (ends.length === 0 || canSign(head, ends)) return undefined;
  const keys = findKeysUsedBy(versions, versions, keyring.seeds);
  return versions.findLast((version) => canSign(version, keys))?.number;
}
