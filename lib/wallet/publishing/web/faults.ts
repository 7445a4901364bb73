// What can be wrong at a host, in words that name the cause and the fix.
import type { LogbookError, Problem } from '../../../data/error';
import { count, printable } from '../../../data/printable';
import { formatTimestamp } from '../../../data/timestamp';
import type { Fault } from '../../../protocol/api/publishing';

export const UPLOAD_AGAIN = 'Upload the files again, in the order shown.';

export const CLOCK_BEHIND: Fault = {
  code: 'clock_behind',
  cause: "This computer's clock is behind the host's. The log itself is rightly dated.",
  fix: 'Correct the clock before the next change.',
};

export const SUPERSEDED_LOG: Fault = {
  code: 'old_log',
  cause: 'The host still has the entries that were dated in the future.',
  fix: 'Upload the newest files.',
};

export function datedAhead(time: string, isByHost: boolean): Fault {
  return {
    code: 'time_in_future',
    cause: `The newest entry is dated ${time}. By ${isByHost ? "the host's" : "this computer's"} clock that is in the future, and resolvers refuse such a log.`,
    fix: "Check this computer's clock. Once it is right, sign the entries again.",
  };
}

export function untidyLog({ code, message }: Problem): Fault {
  return {
    code,
    cause: message,
    fix: 'Upload the file as Logbook saves it, without opening it in an editor.',
  };
}

export function oldLog(hosted: number, own: number): Fault {
  return {
    code: 'old_log',
    cause: `The host has ${hosted} of the log's ${own} entries.`,
    fix: 'Upload the newest files. If you already have, a cache may still hold the old ones.',
  };
}

export function brokenLog({ code, message }: LogbookError): Fault {
  return { code, cause: `The log on the host is invalid. ${message}`, fix: UPLOAD_AGAIN };
}

export function newerLog(extra: number): Fault {
  return {
    code: 'host_ahead',
    cause: `The host has ${count(extra, 'valid entry', 'valid entries')} that this wallet has not seen.`,
    fix: 'Read them, and say whether they were yours.',
  };
}

export function forkedLog(entry: number): Fault {
  return {
    code: 'history_forked',
    cause: `From entry ${entry} on, the host's history differs from this wallet's. Both are validly signed.`,
    fix: "Resolvers trust the host's, until it is replaced.",
  };
}

export function foreignLog(did: string): Fault {
  return {
    code: 'did_mismatch',
    cause: `The address serves the log of another DID, ${did}.`,
    fix: 'Replacing that file ends the other DID. Give this one a folder of its own, unless that is what you want.',
  };
}

export function staleWitnessFile({ message }: LogbookError, isNewerThanLog: boolean): Fault {
  return isNewerThanLog
    ? {
        code: 'witness_file_ahead',
        cause: `The witness file on the host is for another log than the one beside it. ${message}`,
        fix: UPLOAD_AGAIN,
      }
    : {
        code: 'witness_file_stale',
        cause: `The DID does not resolve, because the host's witness file is missing, or older than its log. ${message}`,
        fix: 'Upload did-witness.json now. Next time, upload it before did.jsonl.',
      };
}

export function staleFile(url: string): Fault {
  return {
    code: 'stale_file',
    cause: `${url} is missing or out of date.`,
    fix: 'Upload that file again.',
  };
}

/** Publishing from here cannot mend it, so it does not hold the DID back. */
export function unsignableFile(url: string): Fault {
  return {
    code: 'unsignable_file',
    cause: `${url} has no current proof for this DID, and this wallet has no key to sign one.`,
    fix: 'Ask a colleague who may sign documents to publish. Otherwise add a key for that under Document, or stop proving the domain.',
  };
}

/** A did:web document that does not name the DID. */
export function rewrittenTwin(url: string): Fault {
  return {
    code: 'stale_file',
    cause: `${url} is not Logbook's file, and lacks this DID and its keys.`,
    fix: 'Upload the newest one. If you have, the tool that made the old file has written it again: turn that off first.',
  };
}

export function staleList(url: string, isThere: boolean): Fault {
  return {
    code: 'stale_list',
    cause: isThere
      ? `${url} lacks a revocation, so verifiers still accept that credential.`
      : `${url} is not on the host yet, or is signed by an old key, so verifiers cannot check the credentials in that status list.`,
    fix: 'Upload that status list.',
  };
}

export function expiringFile(url: string, expiresAt: number): Fault {
  return {
    code: 'expiring_file',
    cause: `The proof in ${url} ends on ${formatTimestamp(expiresAt).slice(0, 10)}.`,
    fix: 'Upload the newest one, which is good for a year.',
  };
}

export function unwantedFile(url: string): Fault {
  return {
    code: 'unwanted_file',
    cause: `${url} still shows what you have taken back.`,
    fix: 'Delete that file from the host.',
  };
}

export function privateCredential(url: string): Fault {
  return {
    code: 'private_credential',
    cause: `${url} shows a credential that is private in this wallet.`,
    fix: 'Under Publishing, publish the credential again, or withdraw the file.',
  };
}

export function unnotifiedWatcher(watcher: string, reason: string): Fault {
  return {
    code: 'watcher_failed',
    cause: `The watcher ${printable(watcher)} was not told of the change. ${reason}`,
    fix: 'The DID is not affected. Check the host again to retry.',
  };
}

export function unpublishedFormerAddress({ message }: LogbookError): Fault {
  return {
    code: 'former_address',
    cause: `The former address was not updated. ${message}`,
    fix: 'Publish there again, or give the address up if it is no longer yours.',
  };
}

export const BUILDING: Fault = {
  code: 'building',
  cause: 'The files are committed, and GitHub Pages is building the site.',
  fix: 'That takes a minute or so, and old files can stay cached for ten more. Logbook keeps checking.',
};

/** For what was found in a site's source, which the site itself may not show yet. */
export function inSource(fault: Fault, source: string): Fault {
  return { ...fault, cause: `Found in ${source}: ${fault.cause}` };
}

export function staleSource(source: string): Fault {
  return {
    code: 'stale_source',
    cause: `The site serves the newest log, but ${source} lacks it, so the site will lose it.`,
    fix: 'Publish again.',
  };
}

export function unreadSource(source: string, { message }: LogbookError): Fault {
  return {
    code: 'source_unread',
    cause: `Only the site was checked, and not ${source}.`,
    fix: message,
  };
}
