import { LoaderCircle } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Query } from '../store/use-query';
import { FailureNotice } from './notice';

interface LoadedProps<Data> {
  query: Query<Data>;
  children: (data: Data) => ReactNode;
}

export function Loaded<Data>({ query: { data, failure }, children }: LoadedProps<Data>): ReactNode {
  if (failure) return <FailureNotice failure={failure} />;
  return data === undefined ? <Waiting /> : children(data);
}

export function Waiting({ label = 'Loading…' }: { label?: string }): ReactNode {
  return (
    <p className="waiting" role="status">
      <LoaderCircle size={16} className="spin" aria-hidden /> {label}
    </p>
  );
}
