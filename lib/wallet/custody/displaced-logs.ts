// A fork at one address may displace entries of the wallet that another address still shows.
import type { Version } from '../../did/log/version';
import { methodOf } from '../../methods/registry';
import { addressUrlOf, isWhollyOwn, siteAndSourceIn, type Branch } from '../identities/address';
import type { Identity } from '../identities/identity';
import { keptUrlsOf } from '../identities/published';

export interface DisplacedLog {
  url: string;
  /** Of the log there, and of the one at its upload address. */
  marks: string[];
  /** The branch's history has this address too, so it is still published to. */
  isKept: boolean;
}

/** `taken` is the branch's history, as far as the wallet would take it in. */
export function displacedLogsOf(
  identity: Identity,
  branch: Branch,
  taken: Version[],
): DisplacedLog[] {
  const shown = keptUrlsOf(identity).map((url) => ({
    url,
    logs: siteAndSourceIn(identity.hosts, url).flatMap(({ shownLog }) => shownLog ?? []),
  }));
  if (!shown.some(({ logs }) => logs.some(({ mark }) => mark === branch.mark))) return [];
  return shown.flatMap(({ url, logs }) => {
    const own = logs.filter((log) => isWhollyOwn(log) && log.entries > branch.shared);
    if (own.length === 0) return [];
    const isKept = taken.some(
      (version) => addressUrlOf(methodOf(version), version.document.id) === url,
    );
    return { url, marks: own.map(({ mark }) => mark), isKept };
  });
}
