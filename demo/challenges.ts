import { randomUUID } from 'node:crypto';

const LIFETIME_MS = 5 * 60_000;

/** The open challenge of each browser session. */
export class Challenges {
  private readonly open = new Map<string, string>();

  issue(session: string): string {
    const challenge = randomUUID();
    this.open.set(session, challenge);
    setTimeout(() => {
      if (this.open.get(session) === challenge) this.open.delete(session);
    }, LIFETIME_MS).unref();
    return challenge;
  }

  /** A challenge is spent by being asked for, whether or not the sign-in then verifies. */
  spend(session: string): string | undefined {
    const challenge = this.open.get(session);
    this.open.delete(session);
    return challenge;
  }
}
