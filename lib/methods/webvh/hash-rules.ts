// The verdicts on hashes. How each is computed depends on the format.
import { LogbookError } from '../../data/error';
import type { Version } from '../../did/log/version';

export function requireScid(computed: string, { scid }: Version): void {
  if (computed !== scid) {
    throw new LogbookError(
      'scid_mismatch',
      'The SCID is not the SHA-256 hash of this entry. The entry may have been edited.',
    );
  }
}

export function requireEntryHash(computed: string, { number, versionId }: Version): void {
  requireChainedHash(versionId === `${number}-${computed}`);
}

export function requireChainedHash(isChained: boolean): void {
  if (!isChained) {
    throw new LogbookError(
      'entry_hash_mismatch',
      'The hash in versionId is not the hash of this entry and its predecessor. The entry may have been edited.',
    );
  }
}
