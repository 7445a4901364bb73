import type { TimelineEntry } from '@/lib/protocol/api/identities';
import type { ReactNode } from 'react';
import { Copyable } from '../../primitives/copyable';
import { Moment } from '../../primitives/moment';
import { RawText } from '../../primitives/raw-text';
import { Sentences } from './sentences';

interface TimelineProps {
  entries: TimelineEntry[];
  /** Entries after this one still wait for witnesses. */
  lastSettled?: number;
  /** What is said about an entry, or can be done with it. */
  noteOn?: (entry: TimelineEntry) => ReactNode;
}

export function Timeline({ entries, lastSettled = Infinity, noteOn }: TimelineProps): ReactNode {
  return (
    <ol className="timeline" aria-label="Timeline">
      {entries.map((entry) => {
        const { number, versionId, time, sentences, signedBy, text } = entry;
        return (
          <li key={versionId}>
            <div className="row">
              <h3>Entry {number}</h3>
              {number > lastSettled && <span className="badge warning">Draft</span>}
              {noteOn?.(entry)}
              <span className="muted grow">
                <Moment at={time} />
                {signedBy && `, by ${signedBy}`}
              </span>
              <Copyable text={versionId} what={`the version id of entry ${number}`} />
            </div>
            <Sentences sentences={sentences} />
            <RawText
              label={`Show entry ${number} as JSON`}
              text={JSON.stringify(JSON.parse(text), null, 2)}
            />
          </li>
        );
      })}
    </ol>
  );
}
