import { useState, type ReactNode } from 'react';
import { FileField, NOTHING } from './file-field';
import { Form } from './form';

interface FileFormProps {
  label: string;
  hint?: ReactNode;
  submitLabel: string;
  onSubmit: (text: string) => Promise<unknown>;
  onClose: () => void;
}

/** A dialog's form that takes one file, and closes once it has been accepted. */
export function FileForm({
  label,
  hint,
  submitLabel,
  onSubmit,
  onClose,
}: FileFormProps): ReactNode {
  const [file, setFile] = useState(NOTHING);
  return (
    <Form
      submitLabel={submitLabel}
      onSubmit={() => onSubmit(file.text).then(onClose)}
      onCancel={onClose}
    >
      <FileField label={label} hint={hint} value={file} onChange={setFile} />
    </Form>
  );
}
