import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Failure } from '../store/failure';

const ICONS = { info: Info, success: CircleCheck, warning: TriangleAlert, danger: CircleAlert };

export type Tone = keyof typeof ICONS;

export function Notice({ tone, children }: { tone: Tone; children: ReactNode }): ReactNode {
  const Icon = ICONS[tone];
  return (
    <div className={`notice ${tone}`} role={tone === 'danger' ? 'alert' : 'status'}>
      <Icon size={16} aria-hidden />
      <div>{children}</div>
    </div>
  );
}

export function FailureNotice({ failure }: { failure: Failure | undefined }): ReactNode {
  return failure && <Notice tone="danger">{failure.message}</Notice>;
}

export function Warnings({ messages }: { messages: string[] }): ReactNode {
  return [...new Set(messages)].map((message) => (
    <Notice key={message} tone="warning">
      {message}
    </Notice>
  ));
}
