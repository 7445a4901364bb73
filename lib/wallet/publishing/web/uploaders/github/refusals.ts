// Why GitHub says no, in words that name the cause and the fix.
import { LogbookError } from '../../../../../data/error';
import { count, quote } from '../../../../../data/printable';
import { formatTimestamp } from '../../../../../data/timestamp';
import type { Reply } from '../../../../../network/exchange';

const IN_SET_UP = 'under Publishing, with "Change uploads"';
/** These share their status codes with other refusals, so only the words tell them apart. */
const PROTECTED = /protected (branch|ref)|rule violation|pull request|status check|signature/i;
const MOVED = /fast.forward|cannot be updated|but expected/i;

export function refusalOf(
  { status, headers }: Reply,
  words: string,
  repository: string,
): LogbookError {
  if (status === 401)
    return new LogbookError(
      'token_refused',
      'GitHub does not accept the token: it has expired, was revoked or is mistyped. A token lasts 30 days unless another time was chosen. Make a new token, and enter it under Publishing.',
    );
  const isSpent = headers.get('x-ratelimit-remaining') === '0' || /rate limit/i.test(words);
  if (status === 429 || (status === 403 && isSpent))
    return new LogbookError(
      'rate_limited',
      `GitHub's rate limit for your account is used up. Try again ${whenToRetry(headers)}.`,
    );
  if (PROTECTED.test(words))
    return new LogbookError(
      'branch_protected',
      `The branch is protected, and GitHub refused the commit: ${quote(words)}. Let your account bypass the rule in the settings of ${repository}, or download the files and open a pull request.`,
    );
  if (MOVED.test(words))
    return new LogbookError(
      'branch_moved',
      `The branch keeps moving: someone else is committing to ${repository}. Nothing was overwritten. Publish again when they have finished.`,
    );
  if (status === 409 && /empty/i.test(words))
    return new LogbookError('repository_empty', `${repository} has no commits. Publish again.`);
  if (status === 403 && /archived/i.test(words))
    return new LogbookError(
      'branch_protected',
      `${repository} is archived, and takes no commits. Unarchive it in its settings.`,
    );
  if (status === 403)
    return new LogbookError(
      'token_too_weak',
      `The token lacks a permission: ${quote(words)}. On GitHub, give it access to ${repository}, with "Contents" set to "Read and write".`,
    );
  if (status === 404)
    return new LogbookError(
      'repository_not_found',
      `GitHub shows this token no repository ${repository} to write to. Check the name, create the repository if it is new, and select it under the token's "Repository access".`,
    );
  return new LogbookError(
    'http_error',
    `GitHub answered with HTTP ${status}${words && `: ${quote(words)}`}. Try again later.`,
  );
}

function whenToRetry(headers: Headers): string {
  const seconds = Number(headers.get('retry-after'));
  if (seconds > 0) return `in ${count(Math.ceil(seconds / 60), 'minute')}`;
  const reset = headers.get('x-ratelimit-reset') ?? '';
  return headers.get('x-ratelimit-remaining') === '0' && /^\d{1,10}$/.test(reset)
    ? `after ${formatTimestamp(Number(reset) * 1000).slice(11, 16)} UTC`
    : 'in a few minutes';
}

export function movedRepository(repository: string): LogbookError {
  return new LogbookError(
    'repository_moved',
    `GitHub redirects ${repository}: it was renamed or transferred. Enter its new name, or rename it back if the DID's address depends on the name.`,
  );
}

export function missingBranch(repository: string, branch: string): LogbookError {
  return new LogbookError(
    'branch_not_found',
    `${repository} has no branch ${quote(branch)}. If it was renamed or deleted, name the branch that Pages is built from ${IN_SET_UP}.`,
  );
}

export function blockedPath(repository: string, path: string): LogbookError {
  return new LogbookError(
    'path_blocked',
    `In ${repository}, ${quote(path)} is a link, a submodule or otherwise not a plain file or folder where one is needed. Logbook does not replace it. Move it out of the way.`,
  );
}

export function wrongRepository(repository: string, address: string): LogbookError {
  return new LogbookError(
    'wrong_repository',
    `${address} is not served from ${repository}. Name the repository that it is served from.`,
  );
}

export function servedElsewhere(repository: string, served: string, address: string): LogbookError {
  return new LogbookError(
    'wrong_repository',
    `GitHub serves ${repository} at ${served}, and ${address} is not under that. Capital letters matter. Rename the repository, or name the one that the address is served from.`,
  );
}
