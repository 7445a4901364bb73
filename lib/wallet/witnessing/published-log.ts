// A witness's look at what a DID's host serves.
import { codedError, LogbookError } from '../../data/error';
import { approvingOf, type DidMethod } from '../../did/method/method';
import type { Version } from '../../did/log/version';
import type { PublishedCheck, WitnessedView } from '../../protocol/api/witnessing';
import { fetchHistory } from '../../resolver/sources/fetch-history';
import { entryOfVersion, type History } from '../../resolver/history/history';
import { Exchange } from '../../network/exchange';
import type { Wallet } from '../wallet';

const TIMEOUT_MS = 10_000;
/** A log names a new address at each move. */
const MAX_ADDRESSES = 4;

export interface Published {
  /** What an approval of each valid entry signs. */
  subjects: string[];
  /** Why there may be more entries than those, if there may. */
  uncertainty?: string;
}

/** `subjects` is empty, with no `uncertainty`, where the host says that it has no log. */
export async function readPublished(
  wallet: Wallet,
  method: DidMethod,
  { document, scid }: Version,
): Promise<Published> {
  try {
    const { fetch } = wallet.platform;
    // Someone else chose this address. Only a DID that lives on this computer may lead to it.
    const network = { fetch, allowLocalhost: method.whereaboutsOf(document.id).isLocal };
    const history = await fetchHistory(
      method,
      document.id,
      new Exchange(network, TIMEOUT_MS),
      Infinity,
    );
    if (history.versions.some((version) => version.scid !== scid))
      return { subjects: [], uncertainty: 'Its address serves another DID.' };
    const subjects = history.versions.map((version) =>
      approvingOf(method).subjectOf(entryOfVersion(history, version)),
    );
    return { subjects, uncertainty: history.error?.message };
  } catch (error) {
    const { code, message } = codedError(error);
    return code === 'not_found' ? { subjects: [] } : { subjects: [], uncertainty: message };
  }
}

/** `kept` is how many of the request's entries the witness has approved before. */
export async function requireNoPublishedRival(
  wallet: Wallet,
  request: History,
  kept: number,
  withdrawn: WitnessedView['withdrawn'],
): Promise<PublishedCheck> {
  const { method, versions, entries } = request;
  // A fork may claim a move, so the addresses before it are looked at too, the oldest first.
  const since = versions.slice(Math.max(0, Math.min(kept, versions.length) - 1));
  const places = [...new Map(since.map((version) => [version.document.id, version])).values()];
  const found = await Promise.all(
    places.slice(0, MAX_ADDRESSES).map((version) => readPublished(wallet, method, version)),
  );

  const asked = entries.map((entry) => approvingOf(method).subjectOf(entry));
  for (const { subjects } of found) {
    const differs = subjects.findIndex((subject, index) => subject !== (asked[index] ?? subject));
    // A published entry can have been withdrawn from only because its date was wrong.
    if (
      differs === -1 ||
      withdrawn.some(({ subject, wasDatedAhead }) => wasDatedAhead && subject === subjects[differs])
    )
      continue;
    throw new LogbookError(
      'history_conflict',
      `The published log has a different entry ${differs + 1} of this DID. Approving this one would fork it.`,
    );
  }
  const seen = Math.max(...found.map(({ subjects }) => subjects.length));
  const uncertainty =
    found.find((each) => each.uncertainty)?.uncertainty ??
    (places.length > MAX_ADDRESSES ? 'It names too many addresses.' : undefined) ??
    (seen < asked.length - 1
      ? `Its host shows only ${seen} of the ${asked.length - 1} entries before this one.`
      : undefined);
  if (uncertainty !== undefined)
    return {
      outcome: 'unknown',
      words: `Logbook could not make sure that no other entry is published in this place. ${uncertainty}`,
    };
  return {
    outcome: 'agrees',
    words:
      seen === 0
        ? "Nothing is published at the DID's address yet."
        : 'It agrees with the published log.',
  };
}
