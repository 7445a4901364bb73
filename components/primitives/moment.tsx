import type { ReactNode } from 'react';

const FORMAT = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'medium' });

export function Moment({ at }: { at: string | number }): ReactNode {
  const date = new Date(at);
  // Some formats have no times.
  if (Number.isNaN(date.getTime())) return at;
  return <time dateTime={date.toISOString()}>{FORMAT.format(date)}</time>;
}
