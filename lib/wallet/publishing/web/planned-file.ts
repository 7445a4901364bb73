import type { SiteFile } from '../../../protocol/api/publishing';
import type { StoredEntry } from '../../identities/stored-entry';

/** What a file is for decides what a stale copy of it means. */
export type FileRole = 'witness' | 'log' | 'twin' | 'whois' | 'linkage' | 'status';

export type FilePlace = Omit<SiteFile, 'content'>;

export interface PlannedFile extends FilePlace {
  role: FileRole;
  write: (log: StoredEntry[]) => string;
}
