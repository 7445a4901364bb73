import type { ReactNode } from 'react';
import type { PublishingView } from '@/lib/protocol/api/publishing';
import { Sentences } from '../../pieces/history/sentences';
import { Card } from '../../primitives/layout';

/** Shown while the host has a did.json that Logbook did not write, and that publishing replaces. */
export function TwinChangesCard({ view }: { view: PublishingView }): ReactNode {
  return (
    view.twinChanges.length > 0 && (
      <Card
        title="What changes in your did.json"
        about="Against the file that the host has now. Everything else in it stays as it is."
      >
        <div className="panel">
          <Sentences sentences={view.twinChanges} />
        </div>
      </Card>
    )
  );
}
