import type { ReactNode } from 'react';
import type { Format } from '@/lib/did/log/version';
import { TextField } from '../../primitives/fields';
import { Notice, Warnings } from '../../primitives/notice';
import { useQuery } from '../../store/use-query';

interface AddressFieldProps {
  label: string;
  format?: Format;
  profile?: string;
  value: string;
  onChange: (address: string) => void;
}

/** Shows, as the address is typed, the URL at which the log will have to appear. */
export function AddressField({ format, profile, ...field }: AddressFieldProps): ReactNode {
  const { data, failure } = useQuery(
    'address.preview',
    field.value.trim() === '' ? null : { address: field.value, format, profile },
  );
  const hint = data ? (
    <>
      The log will live at <code>{data.logUrl}</code>
      {data.takenBy !== null && (
        <Notice tone="warning">
          {data.takenBy} is at this address. Uploading a second log there would replace it.
        </Notice>
      )}
      <Warnings messages={data.cautions} />
      {data.isLocal && (
        <p>This address is for trying things out: plain HTTP, on this computer only.</p>
      )}
    </>
  ) : (
    (failure?.message ?? 'A domain, with a folder if you like, where you can upload a file.')
  );
  return <TextField {...field} hint={hint} placeholder="example.com" required />;
}
