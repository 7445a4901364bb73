// The files beside a log: the did:web twin, whois.vp, the domain linkage and the status lists.
import { sameJson } from '../../../data/canonical-json';
import { without, type JsonValue } from '../../../data/json';
import { parseJson } from '../../../data/parse-json';
import { quote } from '../../../data/printable';
import { describeDocument } from '../../../did/describe/describe-change';
import {
  isDidDocument,
  keysOf,
  servicesOf,
  type DidDocument,
} from '../../../did/document/document';
import { emptyDocument, renameDocument } from '../../../did/document/edits';
import { documentOfPart, isPartOfKind, partsOf } from '../../../did/document/parts';
import type { Version } from '../../../did/log/version';
import { hostingOf } from '../../../did/method/method';
import { methodOf } from '../../../methods/registry';
import type { Exchange } from '../../../network/exchange';
import { homeDidOf, requireSettled, settledOf } from '../../identities/identity';
import { replay, type OwnLog, type OwnLogAt } from '../../identities/stored-log';
import type { Wallet } from '../../wallet';
import { checkLists } from './check-lists';
import { checkWhois } from './check-whois';
import { rewrittenTwin, staleFile, unwantedFile } from './faults';
import { checkFile, lostOfOtherFile, NOTHING, type FileCheck } from './file-check';
import { linkagePlaceOf, readLinkage } from './linkage-file';
import { fewOf, lossOf } from './losses';
import { readObject } from './served-file';
import { placeOf, plannedFiles } from './site-files';

export async function checkFilesBesideLog(
  wallet: Wallet,
  exchange: Exchange,
  own: OwnLogAt,
): Promise<FileCheck> {
  const { identity, did } = own;
  if (!settledOf(identity)) return NOTHING;
  const files = await plannedFiles(wallet, identity, did);
  const twin = files.find(({ role }) => role === 'twin');
  const checks = [
    await checkTwin(wallet, exchange, own, twin && parseJson(twin.write([]))),
    await checkWhois(wallet, exchange, own),
    did === homeDidOf(identity) ? await checkLinkage(wallet, exchange, own) : NOTHING,
    ...(await checkLists(wallet, exchange, own)),
  ];
  const removals = checks.flatMap((check) => check.removals);
  return {
    faults: checks.flatMap(({ faults }) => faults),
    losses: checks.flatMap(({ losses }) => losses),
    removals,
    unwanted: removals.map(({ url }) => url),
    unread: checks.flatMap(({ unread = [] }) => unread),
    linkage: checks.find(({ linkage }) => linkage)?.linkage,
    lists: checks.flatMap(({ lists = [] }) => lists),
    carriedWhois: checks.find(({ carriedWhois }) => carriedWhois)?.carriedWhois,
    twinChanges: checks.find(({ twinChanges }) => twinChanges)?.twinChanges,
  };
}

/** A twin that was dropped is looked for at every check, since a host can bring an old file back. */
async function checkTwin(
  wallet: Wallet,
  exchange: Exchange,
  { identity, log, did }: OwnLogAt,
  planned: JsonValue | undefined,
): Promise<FileCheck> {
  const { version, past } = requireSettled(identity);
  const twin = hostingOf(methodOf(version)).twin?.didOf(did);
  const hadTwin = past.twins.includes(twin ?? '');
  // A thief may have put one there, with a history that the log never took in.
  if (twin === undefined || !(hadTwin || identity.theft)) return NOTHING;
  const place = placeOf('twin', identity, did);
  const found = await checkFile(exchange, place.url, planned !== undefined, async (served) => {
    const file = readObject(served);
    const isOfDid = JSON.stringify(file.alsoKnownAs ?? '').includes(identity.id);
    if (planned === undefined ? !isOfDid : sameJson(file, planned)) return { twinChanges: [] };
    const { versions } = await replay(wallet, log);
    const parts = isDidDocument(file) ? lostOfTwin(file, versions, did) : [];
    const isOwn = isOfDid || sameJson(file, emptyDocument(twin));
    const isDidWeb = !isOwn && isDidDocument(file) && file.id === twin && isDidDocument(planned);
    // All that an adopted did:web holds is in the log.
    const isAdopted = isDidWeb && keysOf(file).length + servicesOf(file).length > 0;
    const lost = isOwn || isAdopted || parts.length > 0 ? parts : lostOfOtherFile(exchange, served);
    const losses = lossOf(place.url, served, lost);
    if (planned === undefined) {
      const removals = [{ ...place, role: 'twin' as const }];
      return { losses, twinChanges: [], faults: [unwantedFile(place.url)], removals };
    }
    return isDidWeb
      ? {
          losses,
          twinChanges: fewOf(describeDocument(file, planned)),
          faults: [rewrittenTwin(place.url)],
        }
      : { losses, twinChanges: [], faults: [staleFile(place.url)] };
  });
  return hadTwin || found.removals.length > 0 ? found : NOTHING;
}

/** What a did.json has that no version of the DID would have put there. */
function lostOfTwin(file: DidDocument, versions: Version[], did: string): string[] {
  const parts = partsOf({ ...without(file, '@context'), id: file.id });
  for (const version of versions.toReversed()) {
    if (parts.size === 0) break;
    const twin = methodOf(version).hosting?.twin?.documentOf(renameDocument(version.document, did));
    for (const [name, part] of twin ? partsOf(twin) : [])
      if (sameJson(parts.get(name), part)) parts.delete(name);
  }
  return [...parts].map(([name, part]) => {
    const words = describeDocument(documentOfPart(file.id, part), { id: file.id }).join('. ');
    return isPartOfKind(name, 'key')
      ? `${words}: all that it has signed as ${file.id} stops verifying.`
      : `${words}.`;
  });
}

/** It is read even where the log is not yet there, since an upload must keep other DIDs' entries. */
function checkLinkage(wallet: Wallet, exchange: Exchange, own: OwnLog): Promise<FileCheck> {
  const place = linkagePlaceOf(own.identity);
  if (!place) return Promise.resolve(NOTHING);
  return checkFile(exchange, place.url, true, async (served) => {
    const file = readObject(served);
    const { linkage, fault } = await readLinkage(wallet, own, file, place.url);
    const lost = Array.isArray(file.linked_dids)
      ? Object.keys(without(file, '@context', 'linked_dids')).map(
          (name) => `Removes ${quote(name)}.`,
        )
      : lostOfOtherFile(exchange, served);
    return { linkage, faults: fault ? [fault] : [], losses: lossOf(place.url, served, lost) };
  });
}
