import { utf8 } from '../../crypto/encoding';
import type { JsonObject } from '../../data/json';
import { joinEntries } from '../../did/log-file';
import { requireHead, type History } from '../../verifier/history';
import { NO_HOST_FACTS } from '../identities/address';
import { newIdentity, saveIdentity, type Identity } from '../identities/identity';
import { NO_PAST } from '../identities/known-version';
import { mergeHistory, type OwnHistory } from '../identities/merge-history';
import type { Rewritten } from '../identities/rewrite-log';
import { sharedLength, storableEntries } from '../identities/stored-entry';
import type { Keyring } from '../keys/keyring';
import { digestOf, showingOf } from '../looks/read-log';
import { withHistory, withLook } from '../looks/record-look';
import type { Wallet } from '../wallet';

/** A DID from a file, its host or its node. */
export interface Imported {
  history: History;
  /** Where it was fetched from, if it is known to be what is published there. */
  url?: string;
  /** Those that its whois file shows. */
  credentials: JsonObject[];
}

/**
 * A DID that is new here is taken whole. Of one that the wallet has, only the entries that both
 * have are merged, and the others wait for an answer like any that the host shows.
 */
export async function mergeImported(
  wallet: Wallet,
  own: OwnHistory,
  { history, url }: Imported,
  { name, keyring, isFromWallet }: { name: string; keyring: Keyring; isFromWallet: boolean },
): Promise<Rewritten> {
  const at = wallet.platform.now();
  const version = requireHead(history);
  const log = storableEntries(history);
  const shared = own.identity ? sharedLength(history.method, own.log, log) : log.length;
  const digest = await digestOf(utf8(joinEntries(log.map(({ text }) => text))));
  const sight = { url: url ?? '', digest, history, witnessed: log.length, defect: null };
  const showing = showingOf(sight, shared, at);
  const isNews = shared < log.length && !own.identity?.hosts.overwritable.includes(showing.mark);

  const identity: Identity = {
    ...newIdentity(name, { version, keys: [], past: NO_PAST }),
    paperPhrase: own.identity?.paperPhrase ?? null,
    released: { downloaded: isFromWallet ? 0 : shared, uploaded: 0 },
    hosts: isNews ? withHistory(NO_HOST_FACTS, history, showing) : NO_HOST_FACTS,
  };
  const branches = new Map([[showing.mark, log]]);
  const merged = await mergeHistory(
    wallet,
    own,
    { identity, log: log.slice(0, shared), branches },
    keyring,
  );
  if (own.identity || url === undefined) return merged;
  const seen = await withLook(wallet, { identity: merged.identity, log }, { at, sights: [sight] });
  return {
    identity: seen.identity,
    changes: [...merged.changes, ...seen.changes, ...saveIdentity(seen.identity)],
  };
}
