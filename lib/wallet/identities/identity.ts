import * as v from 'valibot';
import { LogbookError, unlessRefused } from '../../data/error';
import { wholeNumberSchema } from '../../data/schema';
import { methodOf } from '../../methods/registry';
import { editSchema } from '../../protocol/edits';
import { declaredKeySchema, type DeclaredKey } from '../keys/key-origin';
import type { DerivedKey } from '../keys/keyring';
import { Table, type Change } from '../storage/table';
import type { Wallet } from '../wallet';
import { hostFactsSchema, NO_HOST_FACTS } from './address';
import { knownVersionSchema, ownersDidOf, type KnownVersion, type Move } from './known-version';
import { statusListSchema } from './status-list';
import { trustOf } from './trust';
import { publicHostFacts, saveWatchedEntry, watchedDids } from './watched';

/** What the owner has said about entries that were not theirs. */
const theftSchema = v.object({
  /** Their versionIds. */
  entries: v.array(v.string()),
  /** The fingerprints of the phrases whose keys could have signed them. */
  phrases: v.array(v.string()),
  /** The owner's public keys in the versions that they changed. */
  ownKeys: v.array(v.string()),
  /** The marks of those of their changes that are to stay. */
  kept: v.array(v.string()),
  /** The host's password or token has been changed since. */
  isHostSecured: v.boolean(),
});

const identitySchema = v.object({
  /** The SCID. */
  id: v.string(),
  name: v.string(),
  /** The newest entry, which may be a draft. */
  head: knownVersionSchema,
  /** Set while the head waits for witnesses, or for a node to show it. `settled` is what came before it. */
  draft: v.nullable(v.object({ settled: v.nullable(knownVersionSchema), isShared: v.boolean() })),
  /** The fingerprint of the paper phrase that the update keys last came from. */
  paperPhrase: v.nullable(v.string()),
  /** `Keyring.exposure` when the DID was made here with none but new keys. */
  createdAfter: v.nullable(v.string()),
  /** How many entries have left the wallet in each way. */
  released: v.object({ downloaded: wholeNumberSchema, uploaded: wholeNumberSchema }),
  hosts: hostFactsSchema,
  /** The versionId that every watcher has been told of. */
  announced: v.nullable(v.string()),
  declaredKeys: v.array(declaredKeySchema),
  theft: v.nullable(theftSchema),
  /** By credential: whether the user has put it in whois.vp, or has taken it back. */
  whois: v.record(v.string(), v.boolean()),
  /** `null` until the user has said whether the host is to be watched. */
  isWatched: v.nullable(v.boolean()),
  /** The versionIds of moves whose former address the user has given up. */
  givenUp: v.optional(v.array(v.string()), []),
  statusLists: v.optional(v.array(statusListSchema), []),
  /** By a person's id. */
  names: v.optional(v.record(v.string(), v.string()), {}),
  /** The ids of the people whose keys this wallet has held. */
  ownPeople: v.optional(v.array(v.string()), []),
  /** The user's last request to join, and how the log would show its keys. */
  joinRequest: v.optional(
    v.nullable(v.object({ text: v.string(), marks: v.array(v.string()) })),
    null,
  ),
  /** The user's changes that were dropped for entries from elsewhere, the oldest first. */
  overtaken: v.optional(
    v.array(v.object({ edits: v.array(editSchema), sentences: v.array(v.string()) })),
    [],
  ),
});

export type Theft = v.InferOutput<typeof theftSchema>;
export type Identity = v.InferOutput<typeof identitySchema>;

export const identities = new Table('identity', identitySchema);

export function newIdentity(name: string, head: KnownVersion): Identity {
  return {
    id: head.version.scid,
    name,
    head,
    draft: null,
    paperPhrase: null,
    createdAfter: null,
    released: { downloaded: 0, uploaded: 0 },
    hosts: NO_HOST_FACTS,
    announced: null,
    declaredKeys: [],
    theft: null,
    whois: {},
    isWatched: null,
    givenUp: [],
    statusLists: [],
    names: {},
    ownPeople: [],
    joinRequest: null,
    overtaken: [],
  };
}

export async function requireIdentity({ records }: Wallet, id: string): Promise<Identity> {
  const identity = await records.get(identities, id);
  if (!identity) throw new LogbookError('not_found', 'This DID is not in the wallet.');
  return identity;
}

/** Those that open. A damaged one is reported where the wallet's health is shown. */
export async function soundIdentities({ records }: Wallet): Promise<Identity[]> {
  const { values } = await records.survey(identities);
  return values.sort((left, right) => left.name.localeCompare(right.name));
}

/** The ids of DIDs that have changed since the index of summaries was written. */
export const unindexed = new Table('unindexed', v.null());

export function saveIdentity(identity: Identity): Change[] {
  const { id, head, hosts, isWatched } = identity;
  const changes = [identities.put(id, identity), unindexed.put(id, null)];
  if (!isWatched) return changes;
  const watched = {
    did: homeDidOf(identity),
    formerDids: keptMovesOf(identity).map(({ from }) => from),
    isWitnessed: head.version.wasEverWitnessed,
    entries: head.version.number,
    settled: settledCount(identity),
    hosts: publicHostFacts(hosts),
    trust: trustOf(identity),
  };
  return [...changes, watchedDids.put(id, watched), saveWatchedEntry(head.version)];
}

/** Commits what `plan` makes of a DID, with no other change in between. */
export function changeRecordsOf(
  wallet: Wallet,
  id: string,
  plan: (identity: Identity) => Change[] | Promise<Change[]>,
): Promise<void> {
  return wallet.exclusive(async () => {
    const changes = await plan(await requireIdentity(wallet, id));
    if (changes.length > 0) await wallet.records.commit(changes);
  });
}

export function amendIdentity(
  wallet: Wallet,
  id: string,
  amend: (identity: Identity) => Partial<Identity>,
): Promise<void> {
  return changeRecordsOf(wallet, id, (identity) => {
    const amended = { ...identity, ...amend(identity) };
    return JSON.stringify(amended) === JSON.stringify(identity) ? [] : saveIdentity(amended);
  });
}

/** What the world may see: the head, unless that still waits for witnesses. */
export function settledOf({ head, draft }: Identity): KnownVersion | null {
  return draft ? draft.settled : head;
}

export function derivedKeysOf({ head, draft }: Identity): DerivedKey[] {
  return [...head.keys, ...(draft?.settled?.keys ?? [])];
}

export function requireSettled(identity: Identity): KnownVersion {
  const settled = settledOf(identity);
  if (settled) return settled;
  throw new LogbookError('draft_pending', 'The first entry of this DID still needs its witnesses.');
}

export function withDeclaredKeys({ declaredKeys }: Identity, added: DeclaredKey[]): DeclaredKey[] {
  return [...new Map([...declaredKeys, ...added].map((key) => [key.mark, key])).values()];
}

export function settledCount(identity: Identity): number {
  return settledOf(identity)?.version.number ?? 0;
}

/** The DID as it is named at its owner's present address. */
export function homeDidOf(identity: Identity): string {
  const { version, past } = settledOf(identity) ?? identity.head;
  return ownersDidOf(version, past.disowned);
}

/** The moves from addresses that could be kept up, the latest first. */
export function movesOf(identity: Identity): Move[] {
  const { version, past } = settledOf(identity) ?? identity.head;
  // Someone else's log must not send the wallet to this computer.
  const isLocal = (did: string): boolean | undefined =>
    unlessRefused(() => methodOf(version).whereaboutsOf(did).isLocal);
  return past.moves
    .filter(
      ({ from }) => isLocal(from) === false || (isLocal(from) && isLocal(homeDidOf(identity))),
    )
    .reverse();
}

export function keptMovesOf(identity: Identity): Move[] {
  return movesOf(identity).filter(({ versionId }) => !identity.givenUp.includes(versionId));
}

/** The DID's name at each address that is published, checked and watched. The present one is first. */
export function keptDidsOf(identity: Identity): string[] {
  return [homeDidOf(identity), ...keptMovesOf(identity).map(({ from }) => from)];
}

/** Takes the name of a former address as a screen gives it. With none, it is the present one. */
export function requireKeptDid(identity: Identity, former: string | undefined): string {
  if (former === undefined) return homeDidOf(identity);
  if (keptDidsOf(identity).includes(former)) return former;
  throw new LogbookError('stale_change', 'Logbook no longer keeps that address up for this DID.');
}

/** Nothing is built on a log, or put over one, while its owner has entries to answer for. */
export function requireAnswered({ hosts }: Identity, consequence = ''): void {
  if (hosts.unanswered.length === 0) return;
  throw new LogbookError(
    'history_conflict',
    `${consequence}This DID has entries that this wallet did not write. Open it, and say first whether they were yours.`,
  );
}
