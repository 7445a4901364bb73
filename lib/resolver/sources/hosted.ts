import { LogbookError, unlessRefused } from '../../data/error';
import { without } from '../../data/json';
import type { DidUrl } from '../../did/address/did-url';
import type { DidMethod } from '../../did/method/method';
import type { Exchange } from '../../network/exchange';
import { requireHead, type History } from '../history/history';
import { selectVersion } from '../history/select-version';
import type { Network, Selection } from '../options';
import { resolveInHistory, type Resolution } from '../resolution';
import { fetchHistory } from './fetch-history';

const LATEST_FIELDS = ['updated', 'updatedMilliseconds', 'versionId'];

/** `onHistory` gets the history even where it resolves to nothing. */
export async function resolveHosted(
  method: DidMethod,
  url: DidUrl,
  exchange: Exchange<Network>,
  selection: Selection,
  onHistory?: (history: History) => void,
): Promise<Resolution> {
  const { answersFromArchive } = method.resolving ?? {};
  const mayBeKnown = answersFromArchive && (url.query.size > 0 || selection.localResolutionOnly);
  const known = mayBeKnown
    ? await exchange.network.cache?.archived(url.did, Date.now())
    : undefined;
  const local = known ? localAnswers(known, url, selection) : { document: false, metadata: false };
  if (answersFromArchive && selection.localResolutionOnly && !local.metadata) {
    const message =
      'The answer is not known here, and localResolutionOnly rules out asking the host.';
    throw new LogbookError('not_found', message);
  }
  const history =
    known && local.metadata ? known : await fetchHistory(method, url.did, exchange, Date.now());
  onHistory?.(history);
  const resolution = resolveInHistory(history, url);
  if (!answersFromArchive) return resolution;

  let { metadata } = resolution;
  if (local.metadata && !metadata.deactivated) metadata = without(metadata, 'deactivated');
  if (selection.requestLatest) {
    const latest = Object.entries(method.answerFor(requireHead(history), history, false).metadata);
    const fields = latest.filter(([name]) => LATEST_FIELDS.includes(name));
    metadata = { ...metadata, ...Object.fromEntries(fields) };
  }
  const provenance = {
    fetchedUpdatesFromVDR: !local.metadata,
    didDocumentResolvedLocally: local.document,
    didDocumentMetadataResolvedLocally: local.metadata,
  };
  return { ...resolution, metadata, provenance };
}

/** Which parts of the answer no later entry could change. */
function localAnswers(
  known: History,
  { query }: DidUrl,
  { requestNext, requestLatest, requestDeactivated }: Selection,
): { document: boolean; metadata: boolean } {
  const head = requireHead(known);
  if (head.deactivated) return { document: true, metadata: true };
  const version = unlessRefused(() => selectVersion(known, query));
  const document = version !== undefined && (version !== head || !query.has('versionTime'));
  const needsHost = requestLatest || requestDeactivated || (requestNext && version === head);
  return { document, metadata: document && !needsHost };
}
