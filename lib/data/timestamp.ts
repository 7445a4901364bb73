/** Milliseconds since 1970. Passed in, so that nothing below the wallet reads the time itself. */
export type Clock = () => number;

export interface Timestamp {
  /** Whole seconds since 1970. The fraction is kept apart because logs carry nanoseconds. */
  seconds: number;
  fraction: number;
  isUtc: boolean;
}

const RFC_3339 = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(\.\d{1,12})?(Z|[+-]\d\d:\d\d)$/;

export function parseTimestamp(text: unknown): Timestamp | undefined {
  const [, local, fraction = '', zone] = (typeof text === 'string' && RFC_3339.exec(text)) || [];
  if (local === undefined || zone === undefined) return undefined;

  const milliseconds = Date.parse(local + zone);
  if (Number.isNaN(milliseconds) || rollsOver(local)) return undefined;
  return {
    seconds: milliseconds / 1000,
    fraction: Number(`0${fraction}`),
    isUtc: zone === 'Z' || zone === '+00:00',
  };
}

/** Engines roll 30 February over into March, and 24:00 into the next day, instead of refusing them. */
function rollsOver(local: string): boolean {
  const day = Number(local.slice(8, 10));
  const isUncertain = day > 28 || local.startsWith('24', 11);
  return isUncertain && new Date(`${local}Z`).getUTCDate() !== day;
}

export function isLater(left: Timestamp, right: Timestamp): boolean {
  if (left.seconds !== right.seconds) return left.seconds > right.seconds;
  return left.fraction > right.fraction;
}

/** UTC in whole seconds, the one spelling that every resolver reads. */
export function formatTimestamp(milliseconds: number): string {
  return new Date(milliseconds).toISOString().replace(/\.\d+Z$/, 'Z');
}
