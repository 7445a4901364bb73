import type { ReactNode } from 'react';
import { useAction } from '../store/use-action';
import { Button } from './button';
import { FailureNotice } from './notice';

interface FormProps {
  submitLabel: string;
  /** What it throws is shown above the buttons, and the fields keep their values. */
  onSubmit: () => unknown;
  isDangerous?: boolean;
  canSubmit?: boolean;
  cancelLabel?: string;
  onCancel?: () => void;
  children?: ReactNode;
}

export function Form(props: FormProps): ReactNode {
  const {
    submitLabel,
    onSubmit,
    isDangerous,
    canSubmit = true,
    cancelLabel = 'Cancel',
    onCancel,
  } = props;
  const { run, isBusy, failure } = useAction();
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        run(onSubmit);
      }}
    >
      {props.children}
      <FailureNotice failure={failure} />
      <div className="form-actions">
        {onCancel && <Button onClick={onCancel}>{cancelLabel}</Button>}
        <Button
          type="submit"
          kind={isDangerous ? 'danger' : 'primary'}
          isBusy={isBusy}
          disabled={!canSubmit}
        >
          {submitLabel}
        </Button>
      </div>
    </form>
  );
}
