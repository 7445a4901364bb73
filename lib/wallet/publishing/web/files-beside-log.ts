// The files beside a log: the did:web twin, whois.vp and the domain linkage.
import { sameJson } from '../../../data/canonical-json';
import { codedError } from '../../../data/error';
import { isJsonObject, isString, without, type JsonValue } from '../../../data/json';
import { parseJson } from '../../../data/parse-json';
import { quote, shortenMiddle } from '../../../data/printable';
import { kindOfCredential } from '../../../credentials/forms';
import { describeDocument } from '../../../did/describe/describe-change';
import { isDidDocument, type DidDocument } from '../../../did/document/document';
import { emptyDocument } from '../../../did/document/edits';
import { documentOfPart, isPartOfKind, partsOf } from '../../../did/document/parts';
import { hostingOf } from '../../../did/method/method';
import type { Version } from '../../../did/log/version';
import { methodOf } from '../../../methods/registry';
import type { Fault, Loss } from '../../../protocol/api/publishing';
import type { Exchange } from '../../../network/exchange';
import { credentialIdOf, credentialViews } from '../../credentials/credentials';
import type { Linkage } from '../../identities/address';
import { requireSettled, settledOf, type Identity } from '../../identities/identity';
import { replay, type OwnLog } from '../../identities/stored-log';
import type { Wallet } from '../../wallet';
import { formerFile, privateCredential, staleFile, uncheckedFile, unwantedFile } from './faults';
import { linkagePlaceOf, readLinkage } from './linkage-file';
import { lossOf, unreadLoss } from './losses';
import type { FileRole } from './planned-file';
import { readObject, readText } from './served-file';
import { formerLocations, locationOf, placeOf, plannedFiles } from './site-files';
import { isFallbackPage } from './source-view';
import type { Upload } from './uploaders/uploader';
import { whoisOnHost } from './whois';

/** What a look at one of them finds. */
export interface FileCheck {
  faults: Fault[];
  /** What publishing would destroy. */
  losses: Loss[];
  /** What publishing deletes. */
  removals: Upload['removals'];
  linkage?: Linkage;
}

const NOTHING: FileCheck = { faults: [], losses: [], removals: [] };

export async function checkFilesBesideLog(
  wallet: Wallet,
  exchange: Exchange,
  own: OwnLog,
): Promise<FileCheck> {
  const { identity } = own;
  if (!settledOf(identity)) return NOTHING;
  const files = await plannedFiles(wallet, identity);
  const planned = (role: FileRole): JsonValue | undefined => {
    const file = files.find((each) => each.role === role);
    return file && parseJson(file.write([]));
  };
  const checks = [
    await checkTwin(wallet, exchange, own, planned('twin')),
    await checkWhois(wallet, exchange, identity, planned('whois')),
    await checkLinkage(wallet, exchange, own),
  ];
  return {
    faults: checks.flatMap(({ faults }) => faults),
    losses: checks.flatMap(({ losses }) => losses),
    removals: checks.flatMap(({ removals }) => removals),
    linkage: checks.find(({ linkage }) => linkage)?.linkage,
  };
}

/** A twin that was dropped is looked for at every check, since a host can bring an old file back. */
async function checkTwin(
  wallet: Wallet,
  exchange: Exchange,
  { identity, log }: OwnLog,
  planned: JsonValue | undefined,
): Promise<FileCheck> {
  const { version, past } = requireSettled(identity);
  const did = hostingOf(methodOf(version)).twin?.didOf(version.document.id);
  const hadTwin = past.twins.includes(did ?? '');
  // A thief may have put one there, with a history that the log never took in.
  if (did === undefined || !(hadTwin || identity.theft)) return NOTHING;
  const place = placeOf('twin', locationOf(identity), identity);
  const found = await checkFile(exchange, place.url, planned !== undefined, async (served) => {
    const file = readObject(served);
    const isOfDid = JSON.stringify(file.alsoKnownAs ?? '').includes(identity.id);
    if (planned === undefined ? !isOfDid : sameJson(file, planned)) return {};
    const { versions } = await replay(wallet, log);
    const parts = isDidDocument(file) ? lostOfTwin(file, versions) : [];
    const isOwn = isOfDid || sameJson(file, emptyDocument(did));
    const lost = isOwn || parts.length > 0 ? parts : lostOfOtherFile(exchange, served);
    const losses = lossOf(place.url, served, lost);
    return planned === undefined
      ? { losses, faults: [unwantedFile(place.url)], removals: [{ ...place, role: 'twin' }] }
      : { losses, faults: [staleFile(place.url)] };
  });
  return hadTwin || found.removals.length > 0 ? found : NOTHING;
}

/** What a did.json has that no version of the DID would have put there. */
function lostOfTwin(file: DidDocument, versions: Version[]): string[] {
  const parts = partsOf({ ...without(file, '@context'), id: file.id });
  for (const version of versions.toReversed()) {
    if (parts.size === 0) break;
    const twin = methodOf(version).hosting?.twin?.documentOf(version.document);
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

function lostOfOtherFile(exchange: Exchange, served: string): string[] {
  return served === '' || isFallbackPage(exchange, served)
    ? []
    : ['It is a file that Logbook did not write.'];
}

/** A whois file that another tool or browser has published is none of this wallet's business, until it has its own. */
async function checkWhois(
  wallet: Wallet,
  exchange: Exchange,
  identity: Identity,
  planned: JsonValue | undefined,
): Promise<FileCheck> {
  const held = new Set(
    (await credentialViews(wallet, identity)).map(({ credentialId }) => credentialId),
  );
  if (held.size === 0 && Object.keys(identity.whois).length === 0) return NOTHING;
  const place = placeOf('whois', locationOf(identity), identity);
  const { url } = place;
  const here = await checkFile(exchange, url, planned !== undefined, (served) => {
    const { isOfDid, isTakenBack, unknown } = whoisOnHost(identity, served);
    const lost = unknown.map(
      (credential) =>
        `It shows the credential ${isJsonObject(credential) ? kindOfCredential(credential) : shortenMiddle(JSON.stringify(credential))}, which this wallet does not publish.`,
    );
    const losses = isOfDid
      ? lossOf(url, served, lost, 'credentials')
      : lossOf(url, served, lostOfOtherFile(exchange, served));
    if (planned !== undefined)
      return sameJson(readObject(served), planned) ? {} : { losses, faults: [staleFile(url)] };
    if (isTakenBack)
      return { losses, faults: [unwantedFile(url)], removals: [{ ...place, role: 'whois' }] };
    const showsPrivate = unknown.some((credential) => held.has(credentialIdOf(credential)));
    return { faults: showsPrivate ? [privateCredential(url)] : [] };
  });
  return { ...here, faults: [...here.faults, ...(await formerWhoisFaults(exchange, identity))] };
}

/** A former host may be gone, or be someone else's, so only a file that is seen there counts. */
async function formerWhoisFaults(exchange: Exchange, identity: Identity): Promise<Fault[]> {
  if (!Object.values(identity.whois).includes(false)) return [];
  const faults: Fault[] = [];
  for (const location of formerLocations(identity.head.version)) {
    const { url } = placeOf('whois', location, identity);
    const served = await readText(exchange, url).catch(codedError);
    if (isString(served) && whoisOnHost(identity, served).isTakenBack) faults.push(formerFile(url));
  }
  return faults;
}

/** It is read even where the log is not yet there, since an upload must keep other DIDs' entries. */
function checkLinkage(wallet: Wallet, exchange: Exchange, own: OwnLog): Promise<FileCheck> {
  const place = linkagePlaceOf(own.identity);
  if (!place) return Promise.resolve(NOTHING);
  // One that cannot be read is left out of the upload, and so is not lost.
  return checkFile(exchange, place.url, false, async (served) => {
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

/** `judge` is given the empty text for a file that is missing. */
async function checkFile(
  exchange: Exchange,
  url: string,
  isReplaced: boolean,
  judge: (served: string) => Partial<FileCheck> | Promise<Partial<FileCheck>>,
): Promise<FileCheck> {
  try {
    return { ...NOTHING, ...(await judge(await readText(exchange, url))) };
  } catch (thrown) {
    const error = codedError(thrown);
    const losses = isReplaced ? [unreadLoss(url, error.message)] : [];
    return { ...NOTHING, losses, faults: [uncheckedFile(url, error)] };
  }
}
