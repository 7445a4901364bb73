// Which of a DID's keys may sign: the newest that the host is known to serve, and that is still meant.
import { publicKeysFor } from '../../did/document/document';
import type { Relationship } from '../../did/document/relationships';
import { settledOf, type Identity } from '../identities/identity';
import { publishedDidOf, siteOf } from '../identities/published';
import type { KnownVersion } from '../identities/known-version';

export interface SignerChoice {
  /** The version in which a verifier finds the keys. */
  known: KnownVersion;
  allows: (publicKey: string) => boolean;
}

/** Best first. */
export function signerChoicesOf(identity: Identity, use: Relationship): SignerChoice[] {
  const settled = settledOf(identity);
  if (!settled) return [];
  const did = publishedDidOf(identity);
  const { served } = siteOf(identity, did);
  const isElsewhere = served !== null && isServedFromElsewhere(identity);
  const isLagging =
    served !== null && !isElsewhere && served.version.number < settled.version.number;

  const versions = isLagging ? [served, settled] : [settled];
  const choices = versions.map((known) => ({
    known,
    allows: stillMeant(identity.head, known, use),
  }));
  if (!isElsewhere) return choices;
  // The host has another history, and a key that is not in that signs nothing that verifies.
  const listed = served.version.deactivated ? [] : publicKeysFor(served.version.document, use);
  return choices.map(({ known, allows }) => ({
    known,
    allows: (publicKey) => allows(publicKey) && listed.includes(publicKey),
  }));
}

/** Whether the host's log, as it was last seen, resolves to an entry that the wallet lacks. */
export function isServedFromElsewhere(identity: Identity): boolean {
  const { shownLog } = siteOf(identity, publishedDidOf(identity));
  return shownLog !== null && shownLog.witnessed > shownLog.shared;
}

/** The keys of a version that the newest one has not taken this use from on purpose. */
function stillMeant(
  head: KnownVersion,
  known: KnownVersion,
  use: Relationship,
): (publicKey: string) => boolean {
  const listed = head.version.deactivated ? [] : publicKeysFor(head.version.document, use);
  const retired = use === 'assertionMethod' ? head.past.retired : [];
  const active = listed.filter((publicKey) => !retired.includes(publicKey));
  // A rotated key stands in only for a successor that the host does not have yet.
  const hasSuccessor = known.version.versionId !== head.version.versionId && active.length > 0;
  const standsIn = (publicKey: string): boolean =>
    use === 'authentication'
      ? !head.past.revoked.includes(publicKey)
      : retired.includes(publicKey) && !known.past.retired.includes(publicKey);
  return (publicKey) => active.includes(publicKey) || (hasSuccessor && standsIn(publicKey));
}
