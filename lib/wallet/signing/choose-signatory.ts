import { LogbookError } from '../../data/error';
import { asList, type JsonObject } from '../../data/json';
import { RELATIONSHIP_WORDS } from '../../did/document/relationships';
import type { Version } from '../../did/log/version';
import { capabilitiesOf, methodOf } from '../../methods/registry';
import { draftRulesOf } from '../identities/draft-rules';
import {
  derivedKeysOf,
  homeDidOf,
  movesOf,
  requireSettled,
  settledOf,
  soundIdentities,
  type Identity,
} from '../identities/identity';
import { publishedDidOf, releasedCount, servedCount } from '../identities/published';
import { membershipOf } from '../identities/own-people';
import { twinDidOf } from '../identities/twin';
import { numberingOf } from '../keys/choose-numbering';
import type { KeyState } from '../keys/key-state';
import { Keyring } from '../keys/keyring';
import { assess } from '../status/assess';
import { isServedFromElsewhere } from '../status/signer-choices';
import type { Wallet } from '../wallet';
import type { SigningRequest } from './signing-request';
import { UsableKeys, type UsableKey } from './usable-keys';

/** Who signs, and the version of the DID in which a verifier will find the key. */
export interface Signatory {
  did: string;
  version: Version;
  key: UsableKey;
}

export async function usableKeysOf(wallet: Wallet): Promise<UsableKeys> {
  return new UsableKeys(await Keyring.open(wallet), await soundIdentities(wallet));
}

/** Takes the newest key that the host is known to serve. Throws the reason if the DID cannot sign. */
export function chooseSignatory(
  wallet: Wallet,
  usable: UsableKeys,
  identity: Identity,
  request: SigningRequest,
): Signatory {
  const settled = requireActive(identity);
  const use = request.method === 'signIn' ? 'authentication' : 'assertionMethod';
  const allowsJwt =
    request.method === 'signIn' ? request.formats.includes('jwt') : request.method === 'signJwt';
  const provesPossession = request.method === 'signJwt' && request.provesPossession === true;
  if (provesPossession && !capabilitiesOf(settled.version).possessionProof)
    throw new LogbookError('unsupported_feature', 'This kind of DID makes no proof of possession.');
  const { signersFor } = assess(identity, usable.keyring, wallet.platform.now());
  const [found] = signersFor(use).flatMap(({ known, allows }) =>
    usable
      .keysFor(known, use)
      .filter(({ publicKey, makesProofs }) => allows(publicKey) && (allowsJwt || makesProofs))
      .filter(({ type }) => !provesPossession || type === 'P-256')
      .map((key) => ({ did: known.version.document.id, version: known.version, key })),
  );
  if (!found && isServedFromElsewhere(identity)) {
    throw unusable(
      'The host serves entries that this wallet did not write, and they leave it no key to sign with. Open the DID to see them.',
    );
  }
  if (!found) {
    const kind = provesPossession ? 'P-256 key' : allowsJwt ? 'key' : 'Ed25519 Multikey';
    throw unusable(
      `The wallet holds no ${kind} of this DID for ${RELATIONSHIP_WORDS[use]}${usable.keyring.exposure === '' ? '' : ', or only exposed ones'}.`,
    );
  }
  const maySignIn = found.key.authenticates || mayDifferOnHost(identity, found.key);
  if (
    request.method === 'signJwt' &&
    maySignIn &&
    isSignInElsewhere(request.content, request.origin)
  ) {
    throw unusable(
      'This token could sign you in to another site: its key is also your sign-in key, or may be in the published log.',
    );
  }
  if (request.method === 'signIn' || !request.asTwin) return found;
  const hasTwin = (version: Version): boolean =>
    twinDidOf(methodOf(version), version.document) !== undefined;
  if (!hasTwin(found.version) && hasTwin(settled.version))
    throw unusable(
      'The did:web twin is added, and not on the host yet. Publish and check the host, and this goes on.',
    );
  return asTwin(found);
}

export function requireActive(identity: Identity): KeyState {
  const settled = requireSettled(identity);
  if (settled.version.deactivated) throw unusable('This DID is deactivated.');
  if (membershipOf(identity) === 'removed')
    throw unusable('You no longer have a part in this DID.');
  return settled;
}

/** The name that a site is given. */
export function signingDidOf(identity: Identity): string {
  const published = publishedDidOf(identity);
  const { document } = (settledOf(identity) ?? identity.head).version;
  return published === homeDidOf(identity) ? document.id : published;
}

/** Entries have left the wallet since the host was last asked, so it may serve newer keys by now. */
export function mayHaveBeenPublished(identity: Identity): boolean {
  const { draft, head } = identity;
  return (
    releasedCount(identity) > servedCount(identity, publishedDidOf(identity)) ||
    (draft?.isShared === true && !draftRulesOf(head.version).sentDraftCanBeReplaced)
  );
}

/** Known only of a key whose entry has never left the wallet. */
export function isUnpublished(identity: Identity, { version, key }: Signatory): boolean {
  const derived = derivedKeysOf(identity).find(({ publicKey }) => publicKey === key.publicKey);
  // A new name is as unknown as a new key.
  const move = movesOf(identity).at(0);
  if (move && version.number >= move.number && releasedCount(identity) < move.number) return true;
  const since = Math.min(version.number, (derived && numberingOf(version).entryOf(derived)) ?? 1);
  return Math.max(releasedCount(identity), draftRulesOf(version).entriesInDid) < since;
}

export function asTwin({ did, version, key }: Signatory): Signatory {
  const twin = twinDidOf(methodOf(version), version.document);
  if (twin === undefined) throw unusable('This DID does not publish a did:web twin.');
  return { did: twin, version, key: { ...key, id: twin + key.id.slice(did.length) } };
}

/** An older version may still be the published one, and may give the key other uses. */
function mayDifferOnHost(identity: Identity, { publicKey }: UsableKey): boolean {
  const { version, keys } = requireSettled(identity);
  const key = keys.find((each) => each.publicKey === publicKey);
  const since = (key && numberingOf(version).entryOf(key)) ?? 1;
  return servedCount(identity, publishedDidOf(identity)) < version.number && since < version.number;
}

function isSignInElsewhere({ nonce, aud }: JsonObject, origin: string | undefined): boolean {
  return nonce !== undefined && asList(aud).some((audience) => audience !== origin);
}

function unusable(message: string): LogbookError {
  return new LogbookError('key_not_held', message);
}
