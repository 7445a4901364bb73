import type { Fault } from '../../../../protocol/api/publishing';
import type { Reply } from '../../../../network/exchange';
import type { StoredEntry } from '../../../identities/stored-entry';
import type { FilePlace, PlannedFile } from '../planned-file';

export interface Upload {
  /** In the order in which they must appear. */
  files: PlannedFile[];
  removals: Omit<PlannedFile, 'write'>[];
  /** Without a draft. */
  log: StoredEntry[];
  /** How many of those entries the site serves. */
  hosted: number;
  /** Wraps the request with which the log's first `count` entries leave the wallet. */
  sending: <Sent>(count: number, send: () => Promise<Sent>) => Promise<Sent>;
  /** Throws if the host's clock speaks against going on. For a host that tells its time only now. */
  checkClock?: (hostTime: number) => void;
}

/** Where uploads go. It says what one would replace, as the site may lag behind it. */
export interface Source {
  /** Such as "the repository alice/site". */
  name: string;
  /** It is at another address than the site, so every check reads it too. */
  isApart: boolean;
  /** Whether the file at this address comes from here. */
  covers(url: string): boolean;
  /** Gives `undefined` if it lets nothing be read, and the site must speak for it. */
  read(url: string): Promise<Reply | undefined>;
  /** Absent where the site serves an upload with no more than a cache in between. */
  build?: Build;
}

export interface Build {
  /** When the source last changed. */
  changedAt(): Promise<number>;
  /** What keeps the site from ever serving these files. */
  obstacles(files: FilePlace[]): Promise<Fault[]>;
  /** For when the site has not followed, and no obstacle is known. */
  overdue: Fault;
}

/** One way to get files to a host. Each is made for one attempt. */
export interface Uploader {
  /** Absent where the host itself refuses to lose anything, as a registry does. */
  source?: Source;
  /** Fails with `branch_moved` if the source is no longer as it was read. */
  upload(upload: Upload): Promise<void>;
}
