// /.well-known/did-configuration.json. One file serves every DID that claims the domain.
import {
  LINKAGE_CONTEXT,
  LINKAGE_CREDENTIAL,
  LINKAGE_PATH,
} from '../../../credentials/domain-linkage';
import { readJwt, verifyJwtSignature, type Jwt } from '../../../crypto/jwt';
import { sameJson } from '../../../data/canonical-json';
import { LogbookError, unlessRefused } from '../../../data/error';
import { asList, type JsonObject } from '../../../data/json';
import { parseJson } from '../../../data/parse-json';
import { formatTimestamp } from '../../../data/timestamp';
import { fragmentOf } from '../../../did/address/did-url';
import { urlOf } from '../../../did/address/web-location';
import { keysOf } from '../../../did/document/document';
import type { Version } from '../../../did/log/version';
import { methodOf } from '../../../methods/registry';
import type { Fault } from '../../../protocol/api/publishing';
import type { Linkage } from '../../identities/address';
import { requireSettled, settledOf, type Identity } from '../../identities/identity';
import { siteOf } from '../../identities/published';
import { linkedOriginOf, needsLinkageRenewal } from '../../identities/linked-domain';
import type { StoredEntry } from '../../identities/stored-entry';
import { replay, type OwnLog } from '../../identities/stored-log';
import { twinDidOf } from '../../identities/twin';
import { Keyring } from '../../keys/keyring';
import { asTwin, type Signatory } from '../../signing/choose-signatory';
import { tokenOf } from '../../signing/signatures';
import { UsableKeys } from '../../signing/usable-keys';
import type { Wallet } from '../../wallet';
import { expiringFile, staleFile, unsignableFile } from './faults';
import type { FilePlace } from './planned-file';

const CREDENTIALS_V1_CONTEXT = 'https://www.w3.org/2018/credentials/v1';
const DAY_MS = 24 * 60 * 60_000;
const LIFETIME_MS = 365 * DAY_MS;
const MAX_NEIGHBOURS = 64;

/** `undefined` unless the DID links its domain, or has an entry there to take out. */
export function linkagePlaceOf(identity: Identity): FilePlace | undefined {
  const { version } = settledOf(identity) ?? identity.head;
  const location = methodOf(version).hosting?.locate(version.document.id);
  if (!location) return undefined;
  const hasOldEntry = (siteOf(identity).linkage?.expiresAt ?? null) !== null;
  return originToLink(version) !== undefined || hasOldEntry
    ? { path: LINKAGE_PATH, url: urlOf(location, LINKAGE_PATH) }
    : undefined;
}

/** Signed afresh each time, so that every upload renews it. */
export async function linkageFileOf(
  wallet: Wallet,
  identity: Identity,
  neighbours: string[],
): Promise<JsonObject> {
  const own = await ownEntries(wallet, identity);
  return {
    '@context': LINKAGE_CONTEXT,
    linked_dids: [...own, ...neighbours.map((text) => parseJson(text))],
  };
}

/** What the host's file holds, and whether this DID's part of it is as it should be. */
export async function readLinkage(
  wallet: Wallet,
  { identity, log }: OwnLog,
  served: JsonObject,
  url: string,
): Promise<{ linkage: Linkage; fault?: Fault }> {
  const { version } = requireSettled(identity);
  const { id: did } = version.document;
  const twin = methodOf(version).hosting?.twin?.didOf(did);
  const entries = asList(served.linked_dids).map((entry) => ({
    entry,
    jwt: unlessRefused(() => readJwt(entry)),
  }));
  const own: Jwt[] = [];
  for (const { jwt } of entries) {
    // The site may have had a did:web of its own under the twin's name, and that one's entry stays.
    const isTwins =
      twin !== undefined && jwt?.payload.iss === twin && (await isSignedEver(wallet, log, jwt));
    if (jwt && (jwt.payload.iss === did || isTwins)) own.push(jwt);
  }
  const wanted = (await signatoriesOf(wallet, identity)).map((signatory) => signatory.did);
  const isSigned = await Promise.all(own.map((jwt) => isSignedIn(version, jwt)));
  // A wallet that cannot sign for the DID leaves a colleague's entries as they are.
  const isColleagues =
    wanted.length === 0 && originToLink(version) !== undefined && isSigned.every(Boolean);
  const neighbours = entries
    .filter(({ jwt }) => isColleagues || !jwt || !own.includes(jwt))
    .map(({ entry }) => JSON.stringify(entry));
  if (neighbours.length > MAX_NEIGHBOURS)
    throw new LogbookError(
      'too_large',
      `${url} has more than ${MAX_NEIGHBOURS} entries of other DIDs.`,
    );
  const ends = own.map(({ payload: { exp } }) => (typeof exp === 'number' ? exp * 1000 : 0));
  const linkage = { neighbours, expiresAt: own.length > 0 ? Math.min(...ends) : null };
  if (isColleagues)
    return (linkage.expiresAt ?? 0) > wallet.platform.now()
      ? { linkage }
      : { linkage, fault: unsignableFile(url) };
  const hasAll =
    sameJson(
      own.map(({ payload }) => payload.iss ?? null),
      wanted,
    ) && isSigned.every(Boolean);
  if (!hasAll) return { linkage, fault: staleFile(url) };
  const isDue = needsLinkageRenewal(version, linkage, wallet.platform.now());
  return { linkage, ...(isDue && { fault: expiringFile(url, linkage.expiresAt ?? 0) }) };
}

function originToLink(version: Version): string | undefined {
  return version.deactivated ? undefined : linkedOriginOf(methodOf(version), version.document);
}

/** The DID, and its twin for verifiers that know only did:web. */
async function signatoriesOf(wallet: Wallet, identity: Identity): Promise<Signatory[]> {
  const { version } = requireSettled(identity);
  if (originToLink(version) === undefined) return [];
  const [key] = new UsableKeys(await Keyring.open(wallet), [identity]).currentKeysFor(
    identity,
    'assertionMethod',
  );
  if (!key) return [];
  const own = { did: version.document.id, version, key };
  return twinDidOf(methodOf(version), version.document) === undefined ? [own] : [own, asTwin(own)];
}

async function ownEntries(wallet: Wallet, identity: Identity): Promise<string[]> {
  const { version } = requireSettled(identity);
  const now = wallet.platform.now();
  // The entry's time is one that resolvers accept, and the file must not be ahead of any of them.
  const from = Math.min(now, Date.parse(version.time) || now) - DAY_MS;
  const until = now - (now % DAY_MS) + LIFETIME_MS;
  const nbf = Math.floor(from / DAY_MS) * (DAY_MS / 1000);
  return (await signatoriesOf(wallet, identity)).map((signatory) => {
    const { did } = signatory;
    const vc = {
      '@context': [CREDENTIALS_V1_CONTEXT, LINKAGE_CONTEXT],
      type: ['VerifiableCredential', LINKAGE_CREDENTIAL],
      issuer: did,
      issuanceDate: formatTimestamp(nbf * 1000),
      expirationDate: formatTimestamp(until),
      credentialSubject: { id: did, origin: originToLink(version) ?? '' },
    };
    // The specification allows no other claim, and no `typ`.
    return tokenOf({ iss: did, sub: did, nbf, exp: until / 1000, vc }, signatory);
  });
}

async function isSignedIn({ document }: Version, jwt: Jwt): Promise<boolean> {
  const key = keysOf(document).find(
    ({ id, relationships }) =>
      fragmentOf(id) === fragmentOf(jwt.keyId) && relationships.includes('assertionMethod'),
  );
  return key?.publicKey !== undefined && verifyJwtSignature(jwt, key.publicKey);
}

async function isSignedEver(wallet: Wallet, log: StoredEntry[], jwt: Jwt): Promise<boolean> {
  const listing = (await replay(wallet, log)).versions.findLast(({ document }) =>
    keysOf(document).some(({ id }) => fragmentOf(id) === fragmentOf(jwt.keyId)),
  );
  return listing !== undefined && isSignedIn(listing, jwt);
}
