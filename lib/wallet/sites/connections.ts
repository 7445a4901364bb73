// A site has a connection of its own in each context, as it has cookies of its own.
import { multihashOf } from '../../crypto/hash';
import type { IdentitySummary } from '../../protocol/api/identities';
import type { SiteView } from '../../protocol/api/sites';
import { ORDINARY, PRIVATE, type BrowsingContext } from '../../protocol/browsing-context';
import { identities, settledOf } from '../identities/identity';
import { signingDidOf } from '../signing/choose-signatory';
import { readSummary } from '../status/identity-views';
import type { Change } from '../storage/table';
import type { Wallet } from '../wallet';
import type { Visitor } from './caller';
import {
  dropPrivateBlock,
  dropPrivateConnection,
  findPrivateSite,
  savePrivateSite,
} from './private-sites';
import { blocks, connections, siteIdOf, sites, type Connection } from './site-records';

/** `changes` record the visit. They are committed with it, unless it was in a private window. */
export async function connect(
  wallet: Wallet,
  visitor: Visitor,
  { identityId, did }: { identityId: string; did: string },
  changes: Change[],
): Promise<void> {
  const connection = { identityId, didHash: multihashOf(did) };
  if (visitor.context !== PRIVATE)
    return wallet.records.commit([...changes, connections.put(recordIdOf(visitor), connection)]);
  await savePrivateSite(wallet, { origin: visitor.origin, isBlocked: false, connection });
}

/** Works while the wallet is locked. */
export async function disconnect(wallet: Wallet, visitor: Visitor): Promise<void> {
  if (visitor.context === PRIVATE) await dropPrivateConnection(wallet, visitor.origin);
  else if (await wallet.records.has(connections, recordIdOf(visitor)))
    await wallet.records.commit([connections.delete(recordIdOf(visitor))]);
}

/** Commits `changes` too. */
export async function disconnectEverywhere(
  wallet: Wallet,
  origin: string,
  changes: Change[] = [],
): Promise<void> {
  const id = siteIdOf(origin);
  // Deleting needs no key, and would otherwise go through while locked.
  await wallet.session.vaultKey();
  await wallet.records.commit([...changes, connections.delete(id), connections.deleteUnder(id)]);
  await dropPrivateConnection(wallet, origin);
}

/** A block holds in every context, unless it comes from a private window. That one ends with them. */
export function blockSite(wallet: Wallet, { origin, context }: Visitor): Promise<void> {
  if (context === PRIVATE) return savePrivateSite(wallet, { origin, isBlocked: true });
  return disconnectEverywhere(wallet, origin, [blocks.put(siteIdOf(origin), { origin })]);
}

export async function unblockSite(wallet: Wallet, origin: string): Promise<void> {
  await wallet.session.vaultKey();
  await wallet.records.commit([blocks.delete(siteIdOf(origin))]);
  await dropPrivateBlock(wallet, origin);
}

/** Works while the wallet is locked. */
export async function isBlocked(wallet: Wallet, { origin, context }: Visitor): Promise<boolean> {
  if (await wallet.records.has(blocks, siteIdOf(origin))) return true;
  return context === PRIVATE && (await findPrivateSite(wallet, origin))?.isBlocked === true;
}

/** A site is told only a DID that it was given, so a published move or a deactivation ends the connection. */
export async function connectedDidOf(
  wallet: Wallet,
  visitor: Visitor,
): Promise<string | undefined> {
  // The same steps are taken for a stranger whether the wallet is new, locked or unlocked.
  if (!(await hasConnection(wallet, visitor))) return undefined;
  if (!(await wallet.session.current())) return undefined;
  const siteId = siteIdOf(visitor.origin);
  if (await wallet.records.has(blocks, siteId)) return undefined;

  const connection = await connectionOf(wallet, visitor);
  const identity = connection && (await wallet.records.get(identities, connection.identityId));
  if (!identity) return undefined;
  if ((settledOf(identity) ?? identity.head).version.deactivated) return undefined;
  const did = signingDidOf(identity);
  if (connection.didHash !== undefined && connection.didHash !== multihashOf(did)) return undefined;
  if (visitor.context === PRIVATE) return did;
  const knownDids = (await wallet.records.get(sites, siteId))?.knownDids ?? [];
  return knownDids.includes(did) ? did : undefined;
}

export async function connectedIdentityOf(
  wallet: Wallet,
  visitor: Visitor,
): Promise<IdentitySummary | undefined> {
  return identityOf(wallet, await connectionOf(wallet, visitor));
}

/** Those of containers and private windows. */
export async function connectionsApart(
  wallet: Wallet,
  origin: string,
): Promise<SiteView['connectedApart']> {
  const siteId = siteIdOf(origin);
  const { found } = await wallet.records.survey(connections, siteId);
  const containers = [...found.keys()].map((id): BrowsingContext => id.slice(siteId.length + 1));
  const apart: SiteView['connectedApart'] = [];
  for (const context of [...containers, PRIVATE]) {
    const identity = await connectedIdentityOf(wallet, { origin, context });
    if (identity) apart.push({ context, identity });
  }
  return apart;
}

async function hasConnection(wallet: Wallet, visitor: Visitor): Promise<boolean> {
  return visitor.context === PRIVATE
    ? (await connectionOf(wallet, visitor)) !== undefined
    : wallet.records.has(connections, recordIdOf(visitor));
}

async function connectionOf(wallet: Wallet, visitor: Visitor): Promise<Connection | undefined> {
  return visitor.context === PRIVATE
    ? (await findPrivateSite(wallet, visitor.origin))?.connection
    : wallet.records.get(connections, recordIdOf(visitor));
}

async function identityOf(
  wallet: Wallet,
  connection: Connection | undefined,
): Promise<IdentitySummary | undefined> {
  const identity = connection && (await wallet.records.get(identities, connection.identityId));
  return identity && readSummary(wallet, identity);
}

function recordIdOf({ origin, context }: Visitor): string {
  return context === ORDINARY ? siteIdOf(origin) : `${siteIdOf(origin)}/${context}`;
}
