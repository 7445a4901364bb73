import * as v from 'valibot';
import { issuerOf, subjectsOf } from '../../credentials/credential';
import { claimsOf, kindOfCredential } from '../../credentials/forms';
import { multihashOf } from '../../crypto/hash';
import { canonicalJson } from '../../data/canonical-json';
import { LogbookError } from '../../data/error';
import type { JsonObject, JsonValue } from '../../data/json';
import { MAX_DOCUMENT_BYTES, MIB } from '../../data/limits';
import { jsonObjectSchema } from '../../data/schema';
import { utf8Length } from '../../data/text-file';
import type { CredentialView } from '../../protocol/api/publishing';
import { withAddress } from '../identities/address';
import { keptDidsOf, settledOf, type Identity } from '../identities/identity';
import { siteOf } from '../identities/published';
import { twinAt } from '../identities/known-version';
import { isSharedDid } from '../identities/own-people';
import type { Rewritten } from '../identities/rewrite-log';
import { Table, type Change } from '../storage/table';
import type { Wallet } from '../wallet';

/** By `<identity>/<hash of the credential>`. */
export const credentials = new Table(
  'credential',
  v.object({ credentialId: v.string(), credential: jsonObjectSchema }),
);

/** In `Identity.whois`: all that the host shows. Version 2 did not note which credentials were taken back. */
export const WHOLE_FILE = '*';

export function credentialIdOf(credential: JsonValue): string {
  return multihashOf(canonicalJson(credential));
}

export function saveCredential(id: string, credential: JsonObject): Change {
  if (utf8Length(canonicalJson(credential)) > MAX_DOCUMENT_BYTES) {
    throw new LogbookError(
      'too_large',
      `The credential is larger than ${MAX_DOCUMENT_BYTES / MIB} MiB.`,
    );
  }
  const credentialId = credentialIdOf(credential);
  return credentials.put(`${id}/${credentialId}`, { credentialId, credential });
}

/** The DID with these credentials in its whois file, or taken back from it. */
export function withWhoisChoice(identity: Identity, ids: string[], isPublished: boolean): Identity {
  const earlier = Object.entries(identity.whois).filter(
    ([id]) => !isPublished || id !== WHOLE_FILE,
  );
  const chosen = ids.map((id) => [id, isPublished] as const);
  return { ...identity, whois: Object.fromEntries([...earlier, ...chosen]) };
}

/** Takes over what the host shows, apart from what the user has taken back here. */
export function adoptCredentials(identity: Identity, shown: JsonObject[]): Rewritten {
  const added = shown.filter((credential) => identity.whois[credentialIdOf(credential)] !== false);
  const changes = added.map((credential) => saveCredential(identity.id, credential));
  if (added.length === 0) return { identity, changes };
  if (!isSharedDid(identity.head))
    return { identity: withWhoisChoice(identity, added.map(credentialIdOf), true), changes };
  // Any may be a colleague's, who can take it back, so they stay only while the host shows them.
  const hosts = withAddress(identity.hosts, { ...siteOf(identity), carriedWhois: added });
  return { identity: { ...identity, hosts }, changes };
}

export async function credentialViews(
  { records }: Wallet,
  identity: Identity,
): Promise<CredentialView[]> {
  const known = settledOf(identity) ?? identity.head;
  const { document } = known.version;
  // Verifiers know a former name only while its address shows the move.
  const names = [
    document.id,
    ...keptDidsOf(identity).flatMap((did) => [did, twinAt(known, did)?.id]),
  ];
  const carried = siteOf(identity).carriedWhois.map(credentialIdOf);
  return (await records.list(credentials, identity.id)).map((record) => {
    const claims = claimsOf(record.credential);
    return {
      ...record,
      isPublished: identity.whois[record.credentialId] ?? carried.includes(record.credentialId),
      kind: kindOfCredential(record.credential),
      issuer: issuerOf(claims) ?? 'an unnamed issuer',
      isAboutDid: subjectsOf(claims).some((name) => names.includes(name)),
    };
  });
}
