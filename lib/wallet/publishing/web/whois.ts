import { holderOf, presentationBy } from '../../../credentials/credential';
import { createProof, readProof, verifyProof } from '../../../crypto/data-integrity';
import { signerOf } from '../../../crypto/key-pair';
import { unlessRefused } from '../../../data/error';
import { asList, isJsonObject, type JsonObject, type JsonValue } from '../../../data/json';
import { urlOf } from '../../../did/address/web-location';
import { keysOf, type DocumentKey } from '../../../did/document/document';
import { RELATIONSHIP_WORDS } from '../../../did/document/relationships';
import type { Version } from '../../../did/log/version';
import { DEFAULT_WHOIS_FILE } from '../../../did/method/method';
import { capabilitiesOf, methodOf } from '../../../methods/registry';
import { requireHead } from '../../../resolver/history/history';
import { credentialIdOf, credentialViews, WHOLE_FILE } from '../../credentials/credentials';
import { settledOf, type Identity } from '../../identities/identity';
import { siteOf } from '../../identities/published';
import { Keyring } from '../../keys/keyring';
import { UsableKeys } from '../../signing/usable-keys';
import type { Wallet } from '../../wallet';
import { readObject, readText } from './served-file';

/** The credentials chosen for publishing, signed with the DID's current key, or why there are none. */
export async function whoisOf(
  wallet: Wallet,
  identity: Identity,
  carried = siteOf(identity).carriedWhois,
): Promise<{ presentation?: JsonObject; obstacle?: string }> {
  const published = (await credentialViews(wallet, identity)).filter(
    ({ credentialId }) => identity.whois[credentialId],
  );
  const version = settledOf(identity)?.version;
  const others = carried.filter(
    (credential) => identity.whois[credentialIdOf(credential)] === undefined,
  );
  if (published.length + others.length === 0 || !version || version.deactivated) return {};
  if (others.length === 0 && !published.some(({ isAboutDid }) => isAboutDid)) {
    return {
      obstacle:
        'At least one published credential must be about this DID. Publish such a one first.',
    };
  }
  // An update key signs nothing else, and in some formats every key for signing in is one.
  const use = methodOf(version).capabilities.authenticationUpdates
    ? 'assertionMethod'
    : 'authentication';
  const key = new UsableKeys(await Keyring.open(wallet), [identity])
    .currentKeysFor(identity, use)
    .find(({ makesProofs }) => makesProofs);
  if (!key)
    return {
      obstacle: `Signing the whois file takes an Ed25519 key for ${RELATIONSHIP_WORDS[use]}, and the wallet holds none of this DID.`,
    };

  const unsigned = {
    ...presentationBy(version.document.id),
    verifiableCredential: [...published.map(({ credential }) => credential), ...others],
  };
  // With no time in the proof, the file changes only when its key or its credentials do.
  const proof = createProof(
    unsigned,
    { verificationMethod: key.id, proofPurpose: use },
    signerOf(key.secret()),
  );
  return { presentation: { ...unsigned, proof } };
}

/** What a host's whois file shows, against what the user has chosen here. */
export function whoisOnHost(
  { id, whois }: Identity,
  served: string,
): { isOfDid: boolean; isTakenBack: boolean; unknown: JsonValue[] } {
  const presentation = readObject(served);
  const isOfDid = holderOf(presentation)?.includes(id) ?? false;
  const shown = isOfDid ? asList(presentation.verifiableCredential) : [];
  const choiceOn = (credential: JsonValue): boolean | undefined =>
    whois[credentialIdOf(credential)];
  return {
    isOfDid,
    isTakenBack: shown.some((credential) => (choiceOn(credential) ?? whois[WHOLE_FILE]) === false),
    unknown: shown.filter((credential) => choiceOn(credential) === undefined),
  };
}

/** The credentials that a DID's host shows, if a key of one of `versions` has signed for showing them. */
export async function fetchWhoisCredentials(
  wallet: Wallet,
  versions: Version[],
): Promise<JsonObject[]> {
  const head = requireHead({ versions, warnings: [] });
  const { hosting, whoisFile = DEFAULT_WHOIS_FILE } = methodOf(head);
  if (!hosting || !capabilitiesOf(head).whois) return [];
  const location = hosting.locate(head.document.id);
  const url = urlOf(location, [...whoisFile.folderOf(location), whoisFile.name]);
  return signedCredentialsIn(await readText(wallet.exchange(), url), versions);
}

/** None, unless a key of one of `versions` has signed the file. */
export async function signedCredentialsIn(
  file: string,
  versions: Version[],
): Promise<JsonObject[]> {
  const { proof: given = null, ...presentation } = readObject(file);
  const proof = unlessRefused(() => readProof(given));

  const isNamed = ({ id }: DocumentKey): boolean => id === proof?.verificationMethod;
  const signing = versions.findLast(({ document }) => keysOf(document).some(isNamed));
  const key = signing && keysOf(signing.document).find(isNamed)?.publicKey;
  if (!proof || key === undefined || !(await verifyProof(presentation, proof, key))) return [];
  return asList(presentation.verifiableCredential).filter(isJsonObject);
}
