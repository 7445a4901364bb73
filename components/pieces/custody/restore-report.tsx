import type { ReactNode } from 'react';
import { create } from 'zustand';
import type { RestoreReport } from '@/lib/protocol/api/custody';
import { Sentences } from '../history/sentences';
import { Dialog } from '../../primitives/dialog';
import { Form } from '../../primitives/form';
import { Warnings } from '../../primitives/notice';

/** Kept outside any screen, because restoring into an empty browser replaces the whole screen. */
const useReport = create<{ report?: RestoreReport }>(() => ({}));

export function showRestoreReport(report: RestoreReport | undefined): void {
  useReport.setState({ report });
}

export function RestoreReportDialog(): ReactNode {
  const report = useReport((store) => store.report);
  const close = (): void => showRestoreReport(undefined);
  return (
    report && (
      <Dialog title="The backup is restored" onClose={close}>
        <Form submitLabel="Done" onSubmit={close}>
          <Sentences sentences={report.restored} />
          <Warnings messages={report.conflicts} />
          <p className="muted">
            If a DID has changed since the backup, opening it shows you the newer entries.
          </p>
        </Form>
      </Dialog>
    )
  );
}
