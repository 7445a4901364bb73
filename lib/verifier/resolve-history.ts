import type { DidUrl } from '../did/did-url';
import { methodOf } from '../methods/registry';
import { requireDid, requireHead, type History } from './history';
import type { Resolution } from './resolution';
import { selectVersion } from './select-version';

export function resolveInHistory(history: History, url: DidUrl): Resolution {
  const selected = selectVersion(history, url.query);
  const version = selected ?? requireHead(history);
  requireDid(history, url.did);
  const { error, warnings } = history;
  return {
    ...methodOf(version).answerFor(version, history, selected !== undefined),
    plainDocument: version.document,
    warnings: error ? [...warnings, error.toProblem()] : warnings,
  };
}
