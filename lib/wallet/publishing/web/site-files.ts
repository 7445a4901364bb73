import { LogbookError } from '../../../data/error';
import { didFolderOf, urlOf, type WebLocation } from '../../../did/address/web-location';
import { joinEntries } from '../../../did/log/log-file';
import { firstUnwitnessed, type Approval, type WitnessRecord } from '../../../did/log/witnesses';
import { DEFAULT_WHOIS_FILE, hostingOf } from '../../../did/method/method';
import { methodOf } from '../../../methods/registry';
import { homeDidOf, requireSettled, type Identity } from '../../identities/identity';
import { publicationMark, servedCount, siteOf } from '../../identities/published';
import { twinAt } from '../../identities/known-version';
import { listsAt } from '../../identities/status-list';
import type { StoredEntry } from '../../identities/stored-entry';
import { replay, type OwnLog } from '../../identities/stored-log';
import { writeListFile } from '../../issuing/list-file';
import { Keyring } from '../../keys/keyring';
import type { Wallet } from '../../wallet';
import { linkageFileOf, linkagePlaceOf } from './linkage-file';
import type { FilePlace, FileRole, PlannedFile } from './planned-file';
import { whoisOf } from './whois';

/** What an address must serve, in the order of upload. A draft is never part of it. */
export async function plannedFiles(
  wallet: Wallet,
  identity: Identity,
  did: string,
  linkage = siteOf(identity).linkage,
): Promise<PlannedFile[]> {
  const files = historyFilesAt(identity, did);
  const add = (role: FileRole, place: FilePlace, content: object): void =>
    void files.push({ ...place, role, write: () => asJsonFile(content) });

  const twin = twinAt(requireSettled(identity), did);
  if (twin) add('twin', placeOf('twin', identity, did), twin);
  files.push(...(await listFilesAt(wallet, identity, did)));
  // Resolvers look for the other files at the DID's present address, whichever name they are given.
  if (did !== homeDidOf(identity)) return files;
  const { presentation } = await whoisOf(wallet, identity);
  if (presentation) add('whois', placeOf('whois', identity, did), presentation);
  const place = linkagePlaceOf(identity);
  if (place)
    add('linkage', place, await linkageFileOf(wallet, identity, linkage?.neighbours ?? []));
  return files;
}

async function listFilesAt(
  wallet: Wallet,
  identity: Identity,
  did: string,
): Promise<PlannedFile[]> {
  const location = locationOf(identity, did);
  const files: PlannedFile[] = [];
  let keyring: Keyring | undefined;
  for (const list of listsAt(requireSettled(identity), identity.statusLists, did)) {
    const text = await writeListFile(identity, (keyring ??= await Keyring.open(wallet)), list);
    if (text !== undefined)
      files.push(fileAt(location, [...didFolderOf(location), list.name], 'status', () => text));
  }
  return files;
}

export function placeOf(file: 'twin' | 'whois', identity: Identity, did: string): FilePlace {
  const location = locationOf(identity, did);
  const { whoisFile = DEFAULT_WHOIS_FILE } = methodOf(identity.head.version);
  const path =
    file === 'twin'
      ? [...didFolderOf(location), 'did.json']
      : [...whoisFile.folderOf(location), whoisFile.name];
  return { path, url: urlOf(location, path) };
}

/** Refuses a log that resolvers would, for want of proofs that only a later entry's approval brings. */
export async function requireWitnessed(wallet: Wallet, { identity, log }: OwnLog): Promise<void> {
  const { version } = requireSettled(identity);
  if (!version.wasEverWitnessed) return;
  const { versions, approvals } = await replay(wallet, log.slice(0, version.number));
  const shortfall = firstUnwitnessed(versions, approvals);
  if (!shortfall) return;
  throw new LogbookError(
    'witness_threshold_not_met',
    `Resolvers would refuse this log, since the wallet has too few proofs for entry ${shortfall.entry ?? 1}. Have the newest entry approved first, which covers those before it.`,
  );
}

/** The witness file comes first: a log is invalid until the proofs of its last entry are there. */
function historyFilesAt(identity: Identity, did: string): PlannedFile[] {
  const { version } = requireSettled(identity);
  const [location, crlf] = [locationOf(identity, did), new Set(siteOf(identity, did).crlf)];
  const method = methodOf(version);
  const folder = didFolderOf(location);

  const settled = (log: StoredEntry[]): StoredEntry[] => log.slice(0, version.number);
  const logFile = fileAt(location, [...folder, method.logFileName], 'log', (log) =>
    joinEntries(settled(log).map(({ text }, index) => (crlf.has(index + 1) ? `${text}\r` : text))),
  );
  const witnessFileName = method.approving?.file?.name;
  if (!version.wasEverWitnessed || witnessFileName === undefined) return [logFile];
  const witnessFile = fileAt(location, [...folder, witnessFileName], 'witness', (log) =>
    asJsonFile(prunedRecords(settled(log), servedCount(identity, did))),
  );
  return [witnessFile, logFile];
}

/**
 * A proof covers every earlier entry, so each witness's newest is enough for the new log. The file
 * is uploaded first, though, and must meanwhile cover the log that is still on the host.
 */
function prunedRecords(log: StoredEntry[], hosted: number): WitnessRecord[] {
  const approvals = log.flatMap((entry) => entry.approvals);
  const newestUpTo = (limit: number): Approval[] => [
    ...new Map(
      approvals
        .filter(({ entry }) => entry <= limit)
        .map((approval) => [approval.witness, approval]),
    ).values(),
  ];
  const kept = new Set([log.length, log.length - 1, hosted].flatMap(newestUpTo));
  return log.flatMap((entry) => {
    const [first, ...others] = entry.approvals.filter((approval) => kept.has(approval));
    return first
      ? [{ versionId: first.versionId, proof: [first, ...others].map(({ proof }) => proof) }]
      : [];
  });
}

function fileAt(
  location: WebLocation,
  path: string[],
  role: FileRole,
  write: PlannedFile['write'],
): PlannedFile {
  return { path, url: urlOf(location, path), role, write };
}

function asJsonFile(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

export function locationOf(identity: Identity, did = homeDidOf(identity)): WebLocation {
  return hostingOf(methodOf(identity.head.version)).locate(did);
}

/** The files that were taken back. What a check has read counts, since a name may be the site's own by now. */
export function unwantedUrlsOf(identity: Identity, did: string, planned: PlannedFile[]): string[] {
  const { report, served } = siteOf(identity, did);
  const { unwanted, unread = [] } = report?.against === publicationMark(identity) ? report : {};
  const mayBeThere = {
    twin: served !== null && twinAt(served, did) !== undefined,
    whois: Object.values(identity.whois).includes(false),
  };
  return (['twin', 'whois'] as const).flatMap((role) => {
    if (planned.some((file) => file.role === role)) return [];
    const { url } = placeOf(role, identity, did);
    const isUnknown = !unwanted || unread.includes(url);
    return unwanted?.includes(url) || (isUnknown && mayBeThere[role]) ? [url] : [];
  });
}
