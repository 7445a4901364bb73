import * as v from 'valibot';
import { MAX_SESSION_SITES } from '../../data/limits';
import { PRIVATE } from '../../protocol/browsing-context';
import type { Wallet } from '../wallet';
import { isSameVisitor, type Visitor } from './caller';

const KEY = 'conduct';
const MINUTE_MS = 60_000;

/** How often in a minute each may happen. A page that reloads itself opens windows too. */
const LIMITS = { rejections: 3, abandonments: 10 };

const conductSchema = v.object({
  origin: v.string(),
  context: v.string(),
  rejections: v.array(v.number()),
  abandonments: v.array(v.number()),
  isSilenced: v.boolean(),
  notedAt: v.number(),
});

type Conduct = v.InferOutput<typeof conductSchema>;

export async function isSilenced(wallet: Wallet, visitor: Visitor): Promise<boolean> {
  return (await recentConduct(wallet)).some(
    (conduct) => conduct.isSilenced && isSameVisitor(conduct, visitor),
  );
}

export async function noteUnwantedRequest(
  wallet: Wallet,
  { origin, context }: Visitor,
  kind: keyof typeof LIMITS,
): Promise<void> {
  const now = wallet.platform.now();
  const all = await recentConduct(wallet);
  const before = all.find((conduct) => isSameVisitor(conduct, { origin, context }));
  const times = [...(before?.[kind] ?? []).filter((time) => time > now - MINUTE_MS), now];
  const conduct: Conduct = {
    ...(before ?? { origin, context, rejections: [], abandonments: [] }),
    [kind]: times.slice(-LIMITS[kind]),
    isSilenced: times.length >= LIMITS[kind] || (before?.isSilenced ?? false),
    notedAt: now,
  };
  const others = all.filter((other) => other !== before);
  await wallet.platform.sessionStore.set(KEY, [...others, conduct].slice(-MAX_SESSION_SITES));
}

export async function forgetPrivateConduct(wallet: Wallet): Promise<void> {
  const kept = (await recentConduct(wallet)).filter(({ context }) => context !== PRIVATE);
  await wallet.platform.sessionStore.set(KEY, kept);
}

/** A minute of peace wipes the slate. */
async function recentConduct({ platform }: Wallet): Promise<Conduct[]> {
  const stored = await platform.sessionStore.get(KEY);
  return v
    .parse(v.optional(v.array(conductSchema), []), stored)
    .filter(({ notedAt }) => platform.now() < notedAt + MINUTE_MS);
}
