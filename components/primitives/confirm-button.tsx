import type { ReactNode } from 'react';
import { DialogButton, type Opener } from './dialog';
import { Form } from './form';

interface ConfirmButtonProps extends Opener {
  title?: string;
  confirmLabel: string;
  action: () => Promise<unknown>;
  /** Says what would be lost. */
  children: ReactNode;
}

export function ConfirmButton({
  confirmLabel,
  action,
  children,
  ...opener
}: ConfirmButtonProps): ReactNode {
  return (
    <DialogButton {...opener}>
      {(close) => (
        <Form
          submitLabel={confirmLabel}
          isDangerous
          onSubmit={() => action().then(close)}
          onCancel={close}
        >
          {children}
        </Form>
      )}
    </DialogButton>
  );
}
