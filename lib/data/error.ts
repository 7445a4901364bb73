import type { ErrorCode } from './error-codes';

/** A failure or a warning as plain data. Entries count from 1. */
export interface Problem {
  code: string;
  message: string;
  entry?: number;
}

/** Every failure that input can cause. The code is stable; the message is for people. */
export class LogbookError extends Error {
  override readonly name = 'LogbookError';
  readonly code: ErrorCode;
  readonly entry: number | undefined;

  constructor(code: ErrorCode, message: string, options: { entry?: number; cause?: unknown } = {}) {
    super(message, { cause: options.cause });
    this.code = code;
    this.entry = options.entry;
  }

  atEntry(entry: number): LogbookError {
    return new LogbookError(this.code, `Entry ${entry}: ${this.message}`, { entry, cause: this });
  }

  toProblem(): Problem {
    const { code, message, entry } = this;
    return entry === undefined ? { code, message } : { code, message, entry };
  }
}

/** For `catch` blocks: anything but a coded error is a bug, and is thrown on. */
export function codedError(error: unknown): LogbookError {
  if (error instanceof LogbookError) return error;
  throw error;
}

/** Runs a reader of outside input, giving `undefined` where it refuses. */
export function unlessRefused<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    codedError(error);
    return undefined;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
