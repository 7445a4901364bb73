import * as v from 'valibot';
import { fromBase64Url, toBase64Url, type Bytes } from '../../crypto/encoding';
import { LogbookError, messageOf } from '../../data/error';
import { MAX_UNLOCKED_HOURS } from '../../protocol/options';
import type { Platform, SessionStore } from '../platform/platform';
import { KeyGate } from './key-gate';

interface Terms {
  vaultKey: Bytes;
  unlockedAt: number;
  /** How long the user may be away. */
  lockMinutes: number;
}

export interface Unlocked extends Terms {
  locksAt: number;
}

const KEY = 'unlocked';
/** The latest time that the clock has shown. It is apart, so that noting it cannot undo a lock. */
const CLOCK_KEY = 'clock';
/** When the user last acted. It is apart for the same reason. */
const ACTION_KEY = 'lastAction';
const MINUTE_MS = 60_000;
/** Time servers step a clock by less. */
const MAX_STEP_BACK_MS = 5000;
const storedSchema = v.object({
  vaultKey: v.string(),
  unlockedAt: v.number(),
  lockMinutes: v.number(),
});

/** Gives the browser's own failures a code. */
export function withCodedErrors(store: SessionStore): SessionStore {
  const coded = (cause: unknown): never => {
    throw new LogbookError(
      'storage_failed',
      `The browser's session storage failed. Try again, or restart the browser. The browser said: ${messageOf(cause)}`,
      { cause },
    );
  };
  return {
    get: (key) => store.get(key).catch(coded),
    set: (key, value) => store.set(key, value).catch(coded),
    remove: (key) => store.remove(key).catch(coded),
  };
}

/** The vault key and its deadline. They survive a stopped worker, and never reach the disk. */
export class Session {
  private readonly gate = new KeyGate();

  constructor(private readonly platform: Platform) {}

  async start(vaultKey: Bytes, lockMinutes: number): Promise<void> {
    const now = this.platform.now();
    await this.platform.sessionStore.remove(ACTION_KEY);
    await this.platform.sessionStore.set(CLOCK_KEY, now);
    await this.keep({ vaultKey, unlockedAt: now, lockMinutes });
    await this.watchClock();
    this.platform.announceChange();
  }

  /** The only thing that puts the lock off. It never opens a wallet whose time has run out. */
  noteUserAction(): Promise<void> {
    return this.withKey(() => this.platform.sessionStore.set(ACTION_KEY, this.platform.now()));
  }

  /** The upper bound still counts from unlocking. */
  async setLockMinutes(lockMinutes: number): Promise<void> {
    await this.noteUserAction();
    await this.gate.use(async () => this.keep({ ...(await this.require()), lockMinutes }));
    this.platform.announceChange();
  }

  /**
   * Locks if it is time, and otherwise asks to be called again. That is at least once a minute,
   * since a clock that is set back shows only against a time that was noted before.
   */
  async watchClock(): Promise<void> {
    const unlocked = await this.current();
    if (unlocked)
      await this.platform.wakeAt(Math.min(unlocked.locksAt, this.platform.now() + MINUTE_MS));
  }

  async end(): Promise<void> {
    await this.platform.sessionStore.remove(KEY);
    this.platform.announceChange();
    await this.platform.sessionStore.remove(CLOCK_KEY);
    await this.platform.sessionStore.remove(ACTION_KEY);
  }

  current(): Promise<Unlocked | undefined> {
    return this.gate.use(() => this.read());
  }

  vaultKey(): Promise<Bytes> {
    return this.withKey((vaultKey) => Promise.resolve(vaultKey));
  }

  /** The key is not replaced while `work` runs. */
  withKey<T>(work: (vaultKey: Bytes) => Promise<T>): Promise<T> {
    return this.gate.use(async () => work((await this.require()).vaultKey));
  }

  /**
   * Takes the key to which `commit` moves the database. The old one goes first, so a worker that
   * is stopped in between leaves a locked wallet, and never a key that does not fit.
   */
  async replaceKey(vaultKey: Bytes, commit: () => Promise<void>): Promise<void> {
    const replace = async (): Promise<void> => {
      const unlocked = await this.read();
      await this.platform.sessionStore.remove(KEY);
      try {
        await commit();
      } catch (error) {
        if (unlocked) await this.keep(unlocked);
        throw error;
      }
      if (unlocked) await this.keep({ ...unlocked, vaultKey }).catch(lockedAfterChange);
    };
    await this.gate.replace(replace).finally(() => this.platform.announceChange());
  }

  private async require(): Promise<Unlocked> {
    const unlocked = await this.read();
    if (!unlocked) throw new LogbookError('locked', 'The wallet is locked. Unlock it to go on.');
    return unlocked;
  }

  /** Timers can be late or lost, so the deadline is checked here, at every use. */
  private async read(): Promise<Unlocked | undefined> {
    const { sessionStore } = this.platform;
    const [stored, lastAction] = await Promise.all([
      sessionStore.get(KEY),
      sessionStore.get(ACTION_KEY),
    ]);
    if (!v.is(storedSchema, stored)) return undefined;
    const vaultKey = fromBase64Url(stored.vaultKey);
    const locksAt = deadlineOf(
      stored,
      typeof lastAction === 'number' ? lastAction : stored.unlockedAt,
    );
    if (vaultKey && this.platform.now() < locksAt && (await this.hasClockGoneOn()))
      return { ...stored, vaultKey, locksAt };
    await this.end();
    return undefined;
  }

  /** Once the clock has been set back, there is no telling how long the wallet has been open. */
  private async hasClockGoneOn(): Promise<boolean> {
    const latest = await this.platform.sessionStore.get(CLOCK_KEY);
    if (typeof latest !== 'number') return false;
    const now = this.platform.now();
    if (now > latest + MAX_STEP_BACK_MS) await this.platform.sessionStore.set(CLOCK_KEY, now);
    return now >= latest - MAX_STEP_BACK_MS;
  }

  private keep({ vaultKey, unlockedAt, lockMinutes }: Terms): Promise<void> {
    return this.platform.sessionStore.set(KEY, {
      vaultKey: toBase64Url(vaultKey),
      unlockedAt,
      lockMinutes,
    });
  }
}

function deadlineOf(
  { unlockedAt, lockMinutes }: Omit<Terms, 'vaultKey'>,
  lastAction: number,
): number {
  return Math.min(
    lastAction + lockMinutes * MINUTE_MS,
    unlockedAt + MAX_UNLOCKED_HOURS * 60 * MINUTE_MS,
  );
}

function lockedAfterChange(cause: unknown): never {
  throw new LogbookError(
    'storage_failed',
    "The change was made, but the browser's session storage then failed. Unlock the wallet again.",
    { cause },
  );
}
