// A browser shows these headers only where the user has let Logbook reach the host.
import { codedError } from '../../data/error';
import { Exchange, type Reply } from '../../network/exchange';

/** An entry may be a minute less ahead than resolvers allow, which covers an error this small. */
const SMALL_AGE_MS = 30_000;
const TIMEOUT_MS = 3000;

/**
 * The time at the host that gave this reply. Some caches pass on the `Date` of the answer that they
 * have kept, and others send today's, both with an `Age`. An address that none has seen settles it.
 */
export async function hostTimeOf(
  reply: Reply,
  url: string,
  { network }: Exchange,
): Promise<number | undefined> {
  if (ageOf(reply) <= SMALL_AGE_MS) return latestTimeOf(reply);
  const fresh = await new Exchange(network, TIMEOUT_MS)
    .send(new URL(crypto.randomUUID(), url).href, { method: 'HEAD' })
    .catch((error: unknown) => void codedError(error));
  const times = [reply, fresh].flatMap((each) => (each && latestTimeOf(each)) ?? []);
  return times.length > 0 ? Math.min(...times) : undefined;
}

function ageOf({ headers }: Reply): number {
  return Math.max(0, Number(headers.get('age')) || 0) * 1000;
}

function latestTimeOf(reply: Reply): number | undefined {
  return Date.parse(reply.headers.get('date') ?? '') + ageOf(reply) || undefined;
}
