import { useId, type ReactNode } from 'react';

interface TimeFieldProps {
  label: string;
  hint: string;
  /** In the browser's own time zone, or empty. */
  value: string;
  onChange: (value: string) => void;
}

export function TimeField({ label, hint, value, onChange }: TimeFieldProps): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <input
        id={id}
        type="datetime-local"
        step={1}
        max="9999-01-01T00:00:00"
        aria-describedby={`${id}-hint`}
        value={value}
        onChange={(event) => onChange(event.target.value)}
      />
      <div id={`${id}-hint`} className="hint">
        {hint}
      </div>
    </div>
  );
}
