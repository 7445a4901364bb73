import { joinEntries } from '../../did/log-file';
import { didFolderOf, urlOf } from '../../did/web-location';
import { methodOf } from '../../methods/registry';
import type { SiteFile } from '../../protocol/api/identities';
import { requireSettled, type Identity } from './identity';
import type { StoredEntry } from './stored-log';

/** What the host must serve, in the order of upload. A draft is never part of it. */
export function siteFilesOf(identity: Identity, log: StoredEntry[]): SiteFile[] {
  const { version } = requireSettled(identity);
  const method = methodOf(version);
  const location = method.locate(version.document.id);
  const path = [...didFolderOf(location), method.logFileName];
  const content = joinEntries(log.slice(0, version.number).map(({ text }) => text));
  return [{ path, url: urlOf(location, path), content }];
}
