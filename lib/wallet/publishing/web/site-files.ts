import { LogbookError, unlessRefused } from '../../../data/error';
import {
  didFolderOf,
  formatLocation,
  urlOf,
  type WebLocation,
} from '../../../did/address/web-location';
import { aliasesOf } from '../../../did/document/document';
import { emptyDocument } from '../../../did/document/edits';
import { joinEntries } from '../../../did/log/log-file';
import type { Version } from '../../../did/log/version';
import { firstUnwitnessed, type Approval, type WitnessRecord } from '../../../did/log/witnesses';
import { DEFAULT_WHOIS_FILE, hostingOf } from '../../../did/method/method';
import { methodOf } from '../../../methods/registry';
import {
  homeDidOf,
  publicationMark,
  requireSettled,
  servedCount,
  settledCount,
  siteOf,
  type Identity,
} from '../../identities/identity';
import type { StoredEntry } from '../../identities/stored-entry';
import { replay, type OwnLog } from '../../identities/stored-log';
import { twinDidOf } from '../../identities/twin';
import type { Wallet } from '../../wallet';
import { unwantedFile } from './faults';
import { linkageFileOf, linkagePlaceOf } from './linkage-file';
import type { FilePlace, FileRole, PlannedFile } from './planned-file';
import { whoisOf } from './whois';

/** What the host must serve, in the order of upload. A draft is never part of it. */
export async function plannedFiles(
  wallet: Wallet,
  identity: Identity,
  linkage = siteOf(identity).linkage,
): Promise<PlannedFile[]> {
  const { document, deactivated } = requireSettled(identity).version;
  const method = methodOf(identity.head.version);
  const { twin } = hostingOf(method);
  const location = locationOf(identity);
  const files = historyFilesAt(location, identity, servedCount(identity));

  if (twin && twinDidOf(method, document) !== undefined) {
    // did:web has no way to say "deactivated", so the twin is left with no keys instead.
    const content = deactivated
      ? emptyDocument(twin.didOf(document.id))
      : twin.documentOf(document);
    files.push({
      ...placeOf('twin', location, identity),
      role: 'twin',
      write: () => asJsonFile(content),
    });
  }
  const { presentation } = await whoisOf(wallet, identity);
  if (presentation)
    files.push({
      ...placeOf('whois', location, identity),
      role: 'whois',
      write: () => asJsonFile(presentation),
    });
  const place = linkagePlaceOf(identity);
  if (place) {
    const content = await linkageFileOf(wallet, identity, linkage?.neighbours ?? []);
    files.push({ ...place, role: 'linkage', write: () => asJsonFile(content) });
  }
  return files;
}

export function placeOf(
  file: 'twin' | 'whois',
  location: WebLocation,
  { head }: Identity,
): FilePlace {
  const { whoisFile = DEFAULT_WHOIS_FILE } = methodOf(head.version);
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
export function historyFilesAt(
  location: WebLocation,
  identity: Identity,
  hosted: number,
): PlannedFile[] {
  const { version } = requireSettled(identity);
  const method = methodOf(version);
  const folder = didFolderOf(location);

  const settled = (log: StoredEntry[]): StoredEntry[] => log.slice(0, version.number);
  const logFile = fileAt(location, [...folder, method.logFileName], 'log', (log) =>
    joinEntries(settled(log).map(({ text }) => text)),
  );
  const witnessFileName = method.approving?.file?.name;
  if (!version.wasEverWitnessed || witnessFileName === undefined) return [logFile];
  const witnessFile = fileAt(location, [...folder, witnessFileName], 'witness', (log) =>
    asJsonFile(prunedRecords(settled(log), hosted)),
  );
  return [witnessFile, logFile];
}

/** The addresses from which the DID has moved, as far as its document still names them. */
export function formerLocations({ document, scid, format }: Version): WebLocation[] {
  const method = methodOf({ format });
  if (!method.capabilities.moves) return [];
  const hosting = hostingOf(method);
  return aliasesOf(document).flatMap((alias) => {
    const location = unlessRefused(() => hosting.locate(alias));
    return location && hosting.didAt(formatLocation(location), scid) === alias ? [location] : [];
  });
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

export function locationOf(identity: Identity): WebLocation {
  return hostingOf(methodOf(identity.head.version)).locate(homeDidOf(identity));
}

/** The files that were taken back, unless the host has been seen without them. */
export function unwantedUrlsOf(identity: Identity, planned: PlannedFile[]): string[] {
  const { report, served } = siteOf(identity);
  const urlFor = (role: 'twin' | 'whois'): string =>
    placeOf(role, locationOf(identity), identity).url;
  const isChecked =
    report?.against === publicationMark(identity) &&
    served?.version.number === settledCount(identity);
  const hadTwin =
    served !== null && twinDidOf(methodOf(served.version), served.version.document) !== undefined;
  const mayBeThere = { twin: hadTwin, whois: Object.values(identity.whois).includes(false) };
  return (['twin', 'whois'] as const)
    .filter((role) => !planned.some((file) => file.role === role))
    .filter((role) =>
      isChecked
        ? report.faults.some(({ cause }) => cause === unwantedFile(urlFor(role)).cause)
        : mayBeThere[role],
    )
    .map(urlFor);
}
