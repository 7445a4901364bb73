import { isCredential, issuerOf } from '../../credentials/credential';
import { codedError, LogbookError } from '../../data/error';
import { asList, stringsWithin } from '../../data/json';
import { hasHiddenCharacters, quote } from '../../data/printable';
import { methodOf } from '../../methods/registry';
import type { IdentitySummary, Status } from '../../protocol/api/identities';
import type { Choice } from '../../protocol/api/signing';
import { soundIdentities, type Identity } from '../identities/identity';
import { twinDidOf } from '../identities/twin';
import { assess } from '../status/assess';
import { summaryOf } from '../status/identity-views';
import type { Wallet } from '../wallet';
import {
  chooseSignatory,
  isUnpublished,
  mayHaveBeenPublished,
  requireActive,
  signingDidOf,
  usableKeysOf,
  type Signatory,
} from './choose-signatory';
import { filledFor, type SigningRequest } from './signing-request';
import type { UsableKeys } from './usable-keys';

export const DANGERS: Partial<Record<Status, string>> = {
  taken: 'Someone else controls this DID. They can sign as it, and can undo what you sign.',
  'at-risk': 'Someone else may be able to sign as this DID. Open it to see what is left to do.',
  'host-ahead':
    'This DID has entries that this wallet did not write, so this key may no longer count. Open it first.',
  'host-differs':
    "The host has shown another history than this wallet's, so this key may not count. Open the DID first.",
};

/** Each DID as an answer to a request, or to none: usable ones first, led by the one that the content names. */
export async function choicesFor(
  wallet: Wallet,
  request: SigningRequest | undefined,
  preferredId?: string,
): Promise<Choice[]> {
  const usable = await usableKeysOf(wallet);
  const choices: Choice[] = [];
  for (const identity of await soundIdentities(wallet)) {
    const { document } = identity.head.version;
    const summary = summaryOf(identity, usable.keyring, wallet.platform.now());
    const blank: Choice = {
      identity: { ...summary, did: signingDidOf(identity) },
      danger: DANGERS[summary.status] ?? null,
      twinDid: twinDidOf(methodOf(identity.head.version), document) ?? null,
      key: null,
      filled: {},
      obstacle: null,
      cautions: [],
      isUnpublished: false,
      asksHost: false,
    };
    try {
      requireActive(identity);
      choices.push(
        request ? { ...blank, ...signingBy(wallet, usable, identity, request, summary) } : blank,
      );
    } catch (error) {
      choices.push({ ...blank, obstacle: codedError(error).message });
    }
  }
  const content = request && 'content' in request ? request.content : {};
  const named = issuerOf(content) ?? content.iss;
  const rank = ({ identity, twinDid, obstacle }: Choice): number =>
    (obstacle ? 4 : 0) +
    (identity.did === named || twinDid === named ? 0 : 2) +
    (identity.id === preferredId ? 0 : 1);
  return choices.sort((left, right) => rank(left) - rank(right));
}

/**
 * Who signs, if that is as the user was shown. Only a host that has been asked since may have put a
 * newer key in the place of the one that was.
 */
export async function shownSignatory(
  wallet: Wallet,
  identity: Identity,
  request: SigningRequest,
  shown: { keyId: string | null; danger: string | null; wasHostAsked: boolean },
): Promise<Signatory> {
  const usable = await usableKeysOf(wallet);
  const signatory = chooseSignatory(wallet, usable, identity, request);
  const danger = DANGERS[assess(identity, usable.keyring, wallet.platform.now()).status];
  if (danger !== undefined && danger !== shown.danger)
    throw new LogbookError('stale_change', `Nothing was signed. ${danger}`);
  const isSameName = shown.keyId?.startsWith(`${signatory.did}#`) ?? true;
  if ((shown.wasHostAsked && isSameName) || signatory.key.id === shown.keyId) return signatory;
  throw new LogbookError(
    'stale_change',
    "The DID's keys or its address have just changed. Look at the request again.",
  );
}

function signingBy(
  wallet: Wallet,
  usable: UsableKeys,
  identity: Identity,
  request: SigningRequest,
  summary: IdentitySummary,
): Partial<Choice> {
  const signatory = chooseSignatory(wallet, usable, identity, request);
  const { did, key, version } = signatory;
  return {
    identity: { ...summary, did: version.document.id },
    twinDid: twinDidOf(methodOf(version), version.document) ?? null,
    key: { id: key.id, type: key.type },
    filled: filledFor(request, did),
    cautions: [...contentCautions(request, did)],
    isUnpublished: isUnpublished(identity, signatory),
    asksHost: mayHaveBeenPublished(identity),
  };
}

function* contentCautions(request: SigningRequest, did: string): Generator<string> {
  const content = request.method === 'signIn' ? { challenge: request.challenge } : request.content;
  if ([...stringsWithin(content)].some(hasHiddenCharacters))
    yield 'The content has hidden characters, which can disguise what it says. They are marked below.';
  if (request.method === 'signIn') return;
  if (request.method === 'signJwt' && !request.provesPossession) yield* tokenCautions(request, did);
  if (!isCredential(request.content)) return;
  const issuer = issuerOf(request.content);
  if (request.issues && issuer !== undefined && issuer !== did)
    yield `Its issuer, ${quote(issuer)}, is replaced with your DID.`;
  if (!request.issues && issuer === undefined)
    yield 'This credential names no issuer, so verifiers will refuse it.';
  else if (!request.issues && issuer !== undefined && issuer !== did)
    yield `The issuer of this credential is ${quote(issuer)}, not the DID you are signing with.`;
}

function* tokenCautions(
  { content, origin, issues }: Extract<SigningRequest, { method: 'signJwt' }>,
  did: string,
): Generator<string> {
  const others = asList(content.aud).filter((audience) => audience !== origin);
  if (origin !== undefined && others.length > 0)
    yield `This token is meant for ${others.map(quote).join(' and ')}, not for the site that is asking.`;
  // A credential is meant to be shown to anyone.
  if (!issues && asList(content.aud).length === 0)
    yield 'This token names no audience, so it can be shown to anyone.';
  if (content.iss !== undefined && content.iss !== did)
    yield 'Its "iss" will be replaced with your DID.';
}
