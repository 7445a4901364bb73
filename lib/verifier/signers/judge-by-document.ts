import { codedError, LogbookError, type Problem } from '../../data/error';
import { parseDidUrl } from '../../did/address/did-url';
import { marksInDocument, requireUnmarked } from './key-marks';
import { requireSignedIn } from './listed-key';
import type { Resolution } from '../../resolver/resolution';
import { refuseVersionQuery } from '../../resolver/resolve';
import type { UncheckedSignature, Signature } from '../signature';

/** For a DID without a history. Whatever the time that is asked about, only today's keys are known. */
export async function judgeByDocument(
  { document, metadata, warnings }: Resolution,
  unchecked: UncheckedSignature,
  at: Date | undefined,
): Promise<Signature> {
  const url = parseDidUrl(unchecked.keyId);
  const { did } = url;
  refuseVersionQuery(url);
  // A DID that is a key is the same at all times.
  const caveat = at && !['key', 'jwk'].includes(url.method) ? noHistory(did) : undefined;
  try {
    if (!document || metadata.deactivated)
      throw new LogbookError('deactivated', `${did} has been deactivated.`);
    if (document.id !== did)
      throw new LogbookError('did_mismatch', `${did} has moved to ${document.id}.`);
    const listed = await requireSignedIn(document, unchecked, 'the published document');
    const { ended, warnings: dates } = requireUnmarked(listed, marksInDocument(document), at);
    const all = [...warnings, ...listed.warnings, ...dates];
    if (ended) all.push({ code: 'key_not_current', message: ended });
    if (caveat) all.push(caveat);
    return { did, keyId: listed.id, warnings: all, ...(ended && { ended }) };
  } catch (cause) {
    if (!caveat) throw cause;
    const { code, message } = codedError(cause);
    throw new LogbookError(code, `${message} ${caveat.message}`, { cause });
  }
}

function noHistory(did: string): Problem {
  return {
    code: 'no_history',
    message: `${did} has no history to check, so its keys were judged as they are now, not as they were at that time.`,
  };
}
