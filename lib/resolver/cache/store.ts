import { LogbookError, messageOf } from '../../data/error';
import { printable } from '../../data/printable';

/** A Keyv instance fits. */
export interface Store {
  get(key: string): Promise<string | undefined>;
  set(key: string, value: string): Promise<unknown>;
  delete(key: string): Promise<unknown>;
}

const TIMEOUT_MS = 2000;

/** One round of requests. A store that hangs must not hold up a sign-in. */
export async function askStore<Result>(ask: () => Promise<Result>): Promise<Result> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const tooLate = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error('it does not answer')), TIMEOUT_MS);
  });
  try {
    return await Promise.race([ask(), tooLate]);
  } catch (cause) {
    throw storeFailure(messageOf(cause), cause);
  } finally {
    clearTimeout(timer);
  }
}

/** A store that fails in silence looks empty. Writing to it then could replace what it really holds. */
export async function requireAnswering(store: Store): Promise<void> {
  const key = `logbook/1/probe/${crypto.randomUUID()}`;
  await askStore(async () => {
    await store.set(key, 'probe');
    if ((await store.get(key)) !== 'probe') throw new Error('it does not keep what is written');
    await store.delete(key);
  });
}

export function storeFailure(reason: string, cause?: unknown): LogbookError {
  return new LogbookError(
    'storage_failed',
    `The store of known histories cannot be used (${printable(reason)}). A rollback or a fork may go unnoticed.`,
    { cause },
  );
}
