import type { ReactNode } from 'react';

export function JoinCode({ code }: { code: string }): ReactNode {
  return (
    <div className="panel stack snug">
      <strong className="join-code">{code}</strong>
      <p className="muted">
        You must both see this code. Compare it by phone or in person, and not by the way that the
        request goes.
      </p>
    </div>
  );
}
