// A fork at one address may displace entries of the wallet that another address still shows.
import type { Version } from '../../did/log/version';
import { isWhollyOwn, siteAndSourceIn, type Branch } from '../identities/address';
import type { Identity } from '../identities/identity';
import { keptUrlsOf, siteOf } from '../identities/published';

export interface DisplacedLog {
  url: string;
  /** Of the log there, and of the one at its upload address. */
  marks: string[];
  /** It is still published to once the branch is taken in. */
  isKept: boolean;
}

/** `taken` is the branch's history, as far as the wallet would take it in. */
export function displacedLogsOf(
  identity: Identity,
  branch: Branch,
  taken: Version[],
): DisplacedLog[] {
  // By name, the entry that last moved the DID away from it.
  const leftBy = new Map(
    taken.map(({ document }, index) => [document.id, taken[index + 1]?.versionId]),
  );
  const keptAfter = [...leftBy]
    .filter(([, move]) => move === undefined || !identity.givenUp.includes(move))
    .map(([did]) => siteOf(identity, did).url);
  const shown = [...new Set([...keptUrlsOf(identity), ...keptAfter])].map((url) => ({
    url,
    logs: siteAndSourceIn(identity.hosts, url).flatMap(({ shownLog }) => shownLog ?? []),
  }));
  if (!shown.some(({ logs }) => logs.some(({ mark }) => mark === branch.mark))) return [];
  return shown.flatMap(({ url, logs }) => {
    const own = logs.filter((log) => isWhollyOwn(log) && log.entries > branch.shared);
    const marks = own.map(({ mark }) => mark);
    return marks.length > 0 ? { url, marks, isKept: keptAfter.includes(url) } : [];
  });
}
