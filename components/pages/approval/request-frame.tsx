import { ArrowDown } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import { callWallet } from '@/lib/protocol/wallet-client';
import { Button } from '../../primitives/button';
import { Brand } from '../../primitives/layout';
import { FailureNotice } from '../../primitives/notice';
import { useAction } from '../../store/use-action';
import { useUserActions } from '../../store/use-user-actions';
import { useArmed } from './use-armed';
import { useSeenToEnd } from './use-seen-to-end';

interface RequestFrameProps {
  id: string;
  origin: string;
  /** Follows the origin: "wants you to sign in". */
  wish: string;
  approveLabel: string;
  /** What approving would sign with, or `undefined` while nothing can be approved. */
  subject: string | undefined;
  /** Keeps approval back until the end of the content has been in view. */
  mustBeRead: boolean;
  onApprove: () => Promise<unknown>;
  children: ReactNode;
}

/** Who asks, and the answer. Both stay in view while the content between them scrolls. */
export function RequestFrame({
  id,
  origin,
  wish,
  approveLabel,
  subject,
  mustBeRead,
  onApprove,
  children,
}: RequestFrameProps): ReactNode {
  const isArmed = useArmed(subject ?? '');
  // A page chooses when this window opens, and could catch keys that were meant for itself.
  useUserActions(isArmed);
  const { end, isSeen } = useSeenToEnd(subject ?? '');
  const isUnread = mustBeRead && !isSeen;
  const body = useRef<HTMLDivElement>(null);
  const scrollOn = (): void => body.current?.scrollBy(0, body.current.clientHeight * 0.8);
  const { run, isBusy, failure } = useAction();
  const reject = (block: boolean): void => run(() => callWallet('approval.reject', { id, block }));
  return (
    <div className="window">
      <header className="window-bar">
        <Brand />
        <span className="grow" />
        <Button kind="quiet" onClick={() => reject(true)}>
          Block this site
        </Button>
      </header>
      <main className="request">
        <h1 className="asker">
          <span className="origin">{origin}</span> <span className="wish">{wish}</span>
        </h1>
        <div
          ref={body}
          className="request-body stack"
          tabIndex={0}
          role="region"
          aria-label="The request"
        >
          {children}
          <div ref={end} className="request-end" />
        </div>
      </main>
      <footer className="window-foot stack snug">
        <FailureNotice failure={failure} />
        {isUnread && (
          <Button kind="quiet" icon={ArrowDown} onClick={scrollOn}>
            There is more to read
          </Button>
        )}
        <div className="answers">
          <Button onClick={() => reject(false)}>Reject</Button>
          <Button
            kind="primary"
            disabled={!isArmed || isUnread || subject === undefined}
            isBusy={isBusy}
            onClick={() => run(onApprove)}
          >
            {approveLabel}
          </Button>
        </div>
      </footer>
    </div>
  );
}
