import * as v from 'valibot';
import type { Wallet } from '../wallet';

const MINUTE_MS = 60_000;

/** How often in a minute each may happen. A page that reloads itself opens windows too. */
const LIMITS = { rejections: 3, abandonments: 10 };

const conductSchema = v.optional(
  v.object({
    rejections: v.array(v.number()),
    abandonments: v.array(v.number()),
    silentUntil: v.number(),
  }),
  { rejections: [], abandonments: [], silentUntil: 0 },
);

export async function isSilenced(wallet: Wallet, origin: string): Promise<boolean> {
  return wallet.platform.now() < (await conductOf(wallet, origin)).silentUntil;
}

export async function noteAnnoyance(
  wallet: Wallet,
  origin: string,
  kind: keyof typeof LIMITS,
): Promise<void> {
  const now = wallet.platform.now();
  const conduct = await conductOf(wallet, origin);
  const recent = [...conduct[kind].filter((time) => time > now - MINUTE_MS), now];
  const silentUntil = recent.length >= LIMITS[kind] ? now + MINUTE_MS : conduct.silentUntil;
  await wallet.platform.sessionStore.set(keyOf(origin), {
    ...conduct,
    [kind]: recent,
    silentUntil,
  });
}

async function conductOf(
  { platform }: Wallet,
  origin: string,
): Promise<v.InferOutput<typeof conductSchema>> {
  return v.parse(conductSchema, await platform.sessionStore.get(keyOf(origin)));
}

function keyOf(origin: string): string {
  return `conduct/${origin}`;
}
