import { kindOfCredential } from '../../../credentials/forms';
import { sameJson } from '../../../data/canonical-json';
import { asList, isJsonObject, type JsonObject, type JsonValue } from '../../../data/json';
import { shortenMiddle } from '../../../data/printable';
import { capabilitiesOf } from '../../../methods/registry';
import type { Exchange } from '../../../network/exchange';
import { credentialIdOf, credentialViews } from '../../credentials/credentials';
import { homeDidOf, requireSettled } from '../../identities/identity';
import { siteOf } from '../../identities/published';
import { isSharedDid } from '../../identities/own-people';
import type { OwnLogAt } from '../../identities/stored-log';
import type { Wallet } from '../../wallet';
import { privateCredential, staleFile, unwantedFile } from './faults';
import { checkFile, lostOfOtherFile, NOTHING, type FileCheck } from './file-check';
import { lossOf } from './losses';
import { readObject } from './served-file';
import { placeOf } from './site-files';
import { signedCredentialsIn, whoisOf, whoisOnHost } from './whois';

/** A whois file that another tool or browser has published is none of this wallet's business, until it has its own. */
export async function checkWhois(
  wallet: Wallet,
  exchange: Exchange,
  { identity, did }: OwnLogAt,
): Promise<FileCheck> {
  const held = new Set(
    (await credentialViews(wallet, identity)).map(({ credentialId }) => credentialId),
  );
  const settled = requireSettled(identity);
  // After a theft, what a colleague has put there cannot be told from what the thief has.
  const carries = isSharedDid(settled) && capabilitiesOf(settled.version).whois && !identity.theft;
  if (
    !carries &&
    held.size + Object.keys(identity.whois).length + siteOf(identity, did).carriedWhois.length === 0
  )
    return NOTHING;
  const plannedWith = async (carried?: JsonObject[]): Promise<JsonObject | undefined> =>
    did === homeDidOf(identity)
      ? (await whoisOf(wallet, identity, carried)).presentation
      : undefined;
  const place = placeOf('whois', identity, did);
  const { url } = place;
  return checkFile(exchange, url, (await plannedWith()) !== undefined, async (served) => {
    const { isOfDid, isTakenBack, unknown } = whoisOnHost(identity, served);
    const isCarried = (credential: JsonValue, among: JsonObject[]): boolean =>
      among.some((each) => sameJson(each, credential));
    const signed = carries && isOfDid ? await signedCredentialsIn(served, [settled.version]) : [];
    // A key that has been taken out may be a thief's, so its file adds nothing to what was carried.
    const stillShown = carries
      ? siteOf(identity, did).carriedWhois.filter((credential) =>
          isCarried(credential, unknown.filter(isJsonObject)),
        )
      : [];
    const carriedWhois = (signed.length > 0 ? signed : stillShown).filter(
      (credential) => identity.whois[credentialIdOf(credential)] === undefined,
    );
    const strange = unknown.filter((credential) => !isCarried(credential, carriedWhois));
    const planned = await plannedWith(carriedWhois);
    const lost = (planned ? strange : unknown).map(
      (credential) =>
        `It shows the credential ${isJsonObject(credential) ? kindOfCredential(credential) : shortenMiddle(JSON.stringify(credential))}, which this wallet does not publish.`,
    );
    const losses = isOfDid
      ? lossOf(url, served, lost, 'credentials')
      : lossOf(url, served, lostOfOtherFile(exchange, served));
    if (planned !== undefined) {
      const isCurrent = carries
        ? haveSameCredentials(planned, signed)
        : sameJson(readObject(served), planned);
      return isCurrent ? { carriedWhois } : { carriedWhois, losses, faults: [staleFile(url)] };
    }
    if (isTakenBack)
      return {
        carriedWhois,
        losses,
        faults: [unwantedFile(url)],
        removals: [{ ...place, role: 'whois' }],
      };
    const showsPrivate = strange.some((credential) => held.has(credentialIdOf(credential)));
    return { carriedWhois, faults: showsPrivate ? [privateCredential(url)] : [] };
  });
}

/** Whoever published last has signed the file, with their own credentials first. */
function haveSameCredentials({ verifiableCredential }: JsonObject, shown: JsonObject[]): boolean {
  return sameJson(
    asList(verifiableCredential).map(credentialIdOf).sort(),
    shown.map(credentialIdOf).sort(),
  );
}
