// What the user decides about a site in private windows lives in session storage, and never on disk.
import * as v from 'valibot';
import { MAX_SESSION_SITES } from '../../data/limits';
import type { Wallet } from '../wallet';

const KEY = 'private-sites';

const privateSiteSchema = v.object({
  origin: v.string(),
  isBlocked: v.boolean(),
  connection: v.optional(v.object({ identityId: v.string(), didHash: v.string() })),
});

type PrivateSite = v.InferOutput<typeof privateSiteSchema>;

export async function readPrivateSites({ platform }: Wallet): Promise<PrivateSite[]> {
  const stored = await platform.sessionStore.get(KEY);
  return v.parse(v.optional(v.array(privateSiteSchema), []), stored);
}

export async function findPrivateSite(
  wallet: Wallet,
  origin: string,
): Promise<PrivateSite | undefined> {
  return (await readPrivateSites(wallet)).find((site) => site.origin === origin);
}

export async function savePrivateSite(wallet: Wallet, site: PrivateSite): Promise<void> {
  const others = (await readPrivateSites(wallet)).filter(({ origin }) => origin !== site.origin);
  await replaceAll(wallet, [...others, site].slice(-MAX_SESSION_SITES));
}

/** A page can cause this, so it leaves a block as it is. */
export function dropPrivateConnection(wallet: Wallet, origin: string): Promise<void> {
  return dropWhere(wallet, (site) => site.origin === origin && !site.isBlocked);
}

export function dropPrivateBlock(wallet: Wallet, origin: string): Promise<void> {
  return dropWhere(wallet, (site) => site.origin === origin && site.isBlocked);
}

export function dropPrivateSites(wallet: Wallet): Promise<void> {
  return dropWhere(wallet, () => true);
}

async function dropWhere(wallet: Wallet, isDropped: (site: PrivateSite) => boolean): Promise<void> {
  const all = await readPrivateSites(wallet);
  const kept = all.filter((site) => !isDropped(site));
  if (kept.length < all.length) await replaceAll(wallet, kept);
}

async function replaceAll({ platform }: Wallet, sites: PrivateSite[]): Promise<void> {
  await platform.sessionStore.set(KEY, sites);
  platform.announceChange();
}
