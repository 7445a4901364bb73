import { utf8 } from '../../crypto/encoding';
import type { JsonObject } from '../../data/json';
import { joinEntries } from '../../did/log/log-file';
import { groupInForce, isMetBy } from '../../did/log/signing-rule';
import type { Version } from '../../did/log/version';
import { weightOf } from '../../did/log/witnesses';
import { requireHead, type History } from '../../resolver/history/history';
import { digestOf, withAddress } from '../identities/address';
import { newIdentity, saveIdentity, type Identity } from '../identities/identity';
import { siteOf } from '../identities/published';
import { NO_PAST } from '../identities/known-version';
import { mergeHistory, type OwnHistory } from '../identities/merge-history';
import type { Rewritten } from '../identities/rewrite-log';
import { storableEntries } from '../identities/stored-entry';
import { findKeysUsedBy } from '../keys/find-keys';
import { asNextSigner, heldSigners, nextSigners } from '../keys/held-keys';
import { originOfKey } from '../keys/key-origin';
import type { KeyState } from '../keys/key-state';
import type { Keyring } from '../keys/keyring';
import { crlfEntriesOf } from '../looks/read-log';
import { withLook } from '../looks/record-look';
import type { Wallet } from '../wallet';

/** Searching all of a long log for keys would hold up the import of a DID that was never the owner's. */
const SEARCHED_ENTRIES = 200;

/** How far a wallet's keys go towards changing a DID. */
const [NONE, WITH_OTHERS, ALONE] = [0, 1, 2];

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
  const isKnown = own.log.length > 0;
  const trusted = isKnown ? undefined : lastInControl(history.versions, keyring);
  const merged = await mergeHistory(
    wallet,
    own,
    { identity, log, trusted, mayBePublished: true },
    keyring,
  );
  if (isKnown) return merged;
  if (url === undefined) return withLineEndsOf(history, merged);

  const digest = await digestOf(utf8(joinEntries(log.map(({ text }) => text))));
  const hostAnswers = [
    { url, digest, history, witnessed: log.length, defect: null, crlf: crlfEntriesOf(history) },
  ];
  const kept = log.slice(0, merged.identity.head.version.number);
  const seen = await withLook(
    wallet,
    { identity: merged.identity, log: kept },
    { at: wallet.platform.now(), hostAnswers },
  );
  return {
    identity: seen.identity,
    changes: [...merged.changes, ...seen.changes, ...saveIdentity(seen.identity)],
  };
}

/** Until the host has been read, the file stands for what it holds. */
function withLineEndsOf(history: History, merged: Rewritten): Rewritten {
  const crlf = crlfEntriesOf(history);
  if (crlf.length === 0) return merged;
  const hosts = withAddress(merged.identity.hosts, { ...siteOf(merged.identity), crlf });
  const identity = { ...merged.identity, hosts };
  return { identity, changes: [...merged.changes, ...saveIdentity(identity)] };
}

/**
 * For a DID that these phrases could once change and no longer can, or no longer alone, the last entry
 * at which they could. The entries after it may be how it was stolen, so they are asked about.
 */
function lastInControl(versions: Version[], keyring: Keyring): number | undefined {
  const controlOf = (searched: Version[]): ((version: Version) => number) => {
    const keys = findKeysUsedBy(searched, versions, keyring.seeds);
    return (version) => degreeOfControl({ version, keys }, keyring);
  };
  const head = requireHead({ versions, warnings: [] });
  if (controlOf([head])(head) === ALONE) return undefined;
  const wasOwn = versions.slice(0, 1).some((first) => controlOf([first])(first) > NONE);
  const searched = wasOwn ? versions : versions.slice(-SEARCHED_ENTRIES);
  const degrees = searched.map(controlOf(searched));
  const most = degrees.reduce((left, right) => Math.max(left, right));
  return searched[degrees.lastIndexOf(most)]?.number;
}

function degreeOfControl(keyState: KeyState, keyring: Keyring): number {
  const { version } = keyState;
  const { control } = version;
  const own = heldSigners(keyring, keyState).map(({ publicKey }) =>
    asNextSigner(version, publicKey),
  );
  if (own.length === 0) return NONE;
  const rule = { ...groupInForce(control, nextSigners(version)), weight: 1 };
  const isOwnWitness = (did: string): boolean =>
    originOfKey(did, keyState, keyring).kind === 'phrase';
  const needsOthers =
    !isMetBy(rule, (key) => own.includes(key)) ||
    (control.witnessPolicy !== null &&
      weightOf(control.witnessPolicy, isOwnWitness) < control.witnessPolicy.threshold);
  return needsOthers ? WITH_OTHERS : ALONE;
}
