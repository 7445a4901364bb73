import { FileText, FolderOpen, X } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import { printable } from '@/lib/data/printable';
import { decodeTextFile, requireFileSize } from '@/lib/data/text-file';
import { IS_POPUP } from '../store/route';
import { useAction } from '../store/use-action';
import { Button, IconButton } from './button';
import { TextArea } from './fields';
import { FailureNotice } from './notice';

/** What was pasted, or the content of a picked file. */
export interface Provided {
  text: string;
  fileName?: string;
}

export const NOTHING: Provided = { text: '' };

export function isTypedDid({ text, fileName }: Provided): boolean {
  return fileName === undefined && text.trimStart().startsWith('did:');
}

/** Firefox closes the popup when a file picker opens. */
const CAN_PICK = !IS_POPUP;

interface FileFieldProps {
  label: string;
  hint?: ReactNode;
  placeholder?: string;
  value: Provided;
  onChange: (value: Provided) => void;
  /** Throws to refuse a picked file. */
  check?: (text: string) => void;
  /** Turns a picked file into text. By default it must be UTF-8 or UTF-16. */
  decode?: (bytes: Uint8Array) => string;
}

async function readPicked(
  file: File,
  { check, decode = decodeTextFile }: Pick<FileFieldProps, 'check' | 'decode'>,
): Promise<Provided> {
  requireFileSize(file.size);
  const text = decode(new Uint8Array(await file.arrayBuffer()));
  check?.(text);
  return { fileName: file.name, text };
}

/** Takes text by paste, by picking a file or by dropping one. */
export function FileField({ value, onChange, check, decode, ...field }: FileFieldProps): ReactNode {
  const { run, failure } = useAction();
  const picker = useRef<HTMLInputElement>(null);
  const take = (file: File | undefined): void =>
    run(async () => file && onChange(await readPicked(file, { check, decode })));
  return (
    <div
      className="stack snug"
      onDragOver={(event) => event.preventDefault()}
      onDrop={(event) => {
        const [file] = event.dataTransfer.files;
        if (file) event.preventDefault();
        take(file);
      }}
    >
      {value.fileName === undefined ? (
        <TextArea
          placeholder={CAN_PICK ? 'Paste it, or drop a file here' : 'Paste it here'}
          {...field}
          rows={3}
          value={value.text}
          onChange={(text) => onChange({ text })}
        />
      ) : (
        <div className="panel row">
          <FileText size={16} aria-hidden />
          <span className="grow">
            {field.label}: <strong>{printable(value.fileName)}</strong>
          </span>
          <IconButton
            icon={X}
            label={`Remove ${value.fileName}`}
            onClick={() => onChange(NOTHING)}
          />
        </div>
      )}
      {CAN_PICK && value.fileName === undefined && (
        <div className="row">
          <Button
            icon={FolderOpen}
            aria-label={`Pick a file: ${field.label}`}
            onClick={() => picker.current?.click()}
          >
            Pick a file
          </Button>
          <input
            ref={picker}
            type="file"
            name={field.label}
            hidden
            onChange={(event) => take(event.target.files?.[0])}
          />
        </div>
      )}
      <FailureNotice failure={failure} />
    </div>
  );
}
