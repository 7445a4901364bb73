import type { ReactNode } from 'react';
import { count, shortenMiddle } from '@/lib/data/printable';
import type { ImportPreview } from '@/lib/protocol/api/custody';
import type { Custody } from '@/lib/protocol/api/identities';
import { formatName } from '../did/format-name';
import { Copyable } from '../../primitives/copyable';
import { Item } from '../../primitives/layout';
import { Notice, Warnings, type Tone } from '../../primitives/notice';

const SOURCES = { phrase: 'From your phrase', paper: 'On paper', imported: 'Imported' };

const VERDICTS: Record<Custody, { tone: Tone; words: string }> = {
  wallet: { tone: 'success', words: 'You can change this DID.' },
  paper: { tone: 'success', words: 'You can change this DID with its paper phrase.' },
  none: {
    tone: 'warning',
    words:
      'No update key was found, so this DID will be watch-only. If its keys are on paper or in another tool, go back and add them.',
  },
};

export function ImportSummary({ preview }: { preview: ImportPreview }): ReactNode {
  const { did, format, entries, deactivated, knownAs, keys, unmatched, custody, warnings } =
    preview;
  const ending = deactivated ? 'deactivated' : 'retired, and can never change';
  const { tone, words } =
    deactivated || preview.isRetired
      ? ({ tone: 'info', words: `This DID is ${ending}.` } as const)
      : VERDICTS[custody];
  return (
    <>
      <div>
        <Copyable text={did} what="the DID" />
        <p className="muted">
          A valid {formatName(format)} history of {count(entries, 'entry', 'entries')}.
          {knownAs !== null && ` The wallet has it as ${knownAs}.`}
          {preview.credentials > 0 &&
            ` Its host shows ${count(preview.credentials, 'credential')}, which Logbook keeps and goes on publishing.`}
        </p>
      </div>
      <Notice tone={tone}>{words}</Notice>
      <ul className="items">
        {keys.map(({ label, source }, index) => (
          <Item
            key={index}
            title={label}
            actions={
              <span className={`badge ${source ? 'success' : 'neutral'}`}>
                {source ? SOURCES[source] : 'Not in this wallet'}
              </span>
            }
          />
        ))}
      </ul>
      <Warnings
        messages={[
          ...unmatched.map(
            (key) => `The DID does not use the key ${shortenMiddle(key)} now, so it is not kept.`,
          ),
          ...warnings.map(({ message }) => message),
        ]}
      />
      {!preview.isRetired && keys.some(({ source }) => source === 'imported') && (
        <p className="muted">
          "Rotate keys" moves the DID onto keys that your recovery phrase can bring back. Until
          then, keep a backup.
        </p>
      )}
    </>
  );
}
