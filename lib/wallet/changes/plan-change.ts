import type { Seed } from '../../crypto/derivation';
import { LogbookError } from '../../data/error';
import { isRetired, type DidState } from '../../did/log/version';
import { writerOf } from '../../did/method/method';
import { methodOf, profileOf } from '../../methods/registry';
import { requireAnswered, type Identity } from '../identities/identity';
import { pastAfter, type KnownVersion } from '../identities/known-version';
import { versionsUpTo } from '../identities/stored-log';
import type { KeyState } from '../keys/key-state';
import type { Wallet } from '../wallet';
import type { Authorization } from './authorization';
import { authorize, type ChangeRequest } from './authorize';
import { requireRoomInLog } from './keep-profile';
import { requireNoReturn } from './left-phrase';
import { nextEntryTime, proveEntry, signEntry } from './next-entry';
import { nextState } from './next-state';
import { peopleChangeOf, type PeopleChange } from './people-edits';
import type { KeyOutcome } from './rotation';
import { requireSupported } from './supported-edits';

export interface PlannedChange {
  text: string;
  keyState: KnownVersion;
  /** What is signed, before the format gives it a time and a hash. */
  state: DidState;
  /** Whether it replaces the wallet's keys, and not only revokes some. */
  rotates: boolean;
  people: PeopleChange;
  authorization: Authorization;
  keyOutcomes: Map<string, KeyOutcome>;

  /** Why some resolver would refuse the log, though it is valid. */
  resolverCautions: string[];
  /** The same for its time, which is not that of the review. */
  timeCautions: string[];
  /** The fingerprint of the paper phrase that holds the next update key, if one does. */
  paperPhrase: string | null;
  /** The same for the recovery key, when the change makes a new one. */
  recoveryPaper?: string | null;
}

/**
 * Writes and verifies the next entry, and stores nothing. Its keys follow from the history and the
 * salt, so the same request on the same head gives the same change at review and at signing.
 */
export async function planChange(
  wallet: Wallet,
  identity: Identity,
  asked: ChangeRequest,
): Promise<PlannedChange> {
  requireChangeable(identity);
  // A recovery overrides whatever was done with the update key, so it need not wait for an answer.
  if (!asked.edits.some(({ type }) => type === 'recover')) requireAnswered(identity);
  const people = await peopleChangeOf(wallet, identity, asked.edits);
  const { edits } = people;
  const request = { ...asked, edits };
  const method = methodOf(identity.head.version);
  const { upgrade } = writerOf(method);
  requireSupported(edits, identity.head.version);
  const authorization = await authorize(wallet, identity, request);
  const { keyring, head, signers, seeds } = authorization;

  const now = wallet.platform.now();
  const format =
    upgrade && edits.some(({ type }) => type === 'upgrade') ? methodOf(upgrade) : method;

  const time = nextEntryTime(now, head.version);
  const { state, added, keyOutcomes } = nextState(authorization, request);
  const text = signEntry(format, head.version, state, signers, time);
  const earlier = method.looksBack ? await versionsUpTo(wallet, head.version) : [];
  const leaves = edits.some(({ type }) => type === 'leave');
  const keyState = await proveEntry(method.entryCheck(now, earlier), text, head, keyring, leaves);
  requireAllFound(added, keyState);
  requireNoReturn(authorization, keyState, request.despite);
  const resolverCautions = [
    ...(await requireRoomInLog(wallet, identity, edits, text)),
    ...(profileOf(head.version)?.cautionsFor?.(head.version, keyState.version) ?? []),
    ...(method.otherResolvers?.changeCautions(head.version, keyState.version) ?? []),
  ];

  const paperOf = ({ fingerprint }: Seed): string | null =>
    keyring.isStored(fingerprint) ? null : fingerprint;
  const rotates = keyOutcomes.size > 0;
  return {
    text,
    keyState: {
      ...keyState,
      past: pastAfter(head.past, head.version, keyState.version, { rotates }),
    },
    state,
    rotates,
    people,
    authorization,
    keyOutcomes,
    resolverCautions,
    timeCautions: method.otherResolvers?.timeCautions(time, now) ?? [],

    paperPhrase: paperOf(seeds.update),
    ...(seeds.recovery && { recoveryPaper: paperOf(seeds.recovery) }),
  };
}

function requireChangeable({ head, draft }: Identity): void {
  if (draft)
    throw new LogbookError(
      'draft_pending',
      'An earlier change is still waiting. Finish or discard it.',
    );
  if (head.version.deactivated)
    throw new LogbookError('deactivated', 'This DID is deactivated, and can never change again.');
  if (isRetired(head.version))
    throw new LogbookError('invalid_change', 'This DID is retired, and can never change again.');
}

function requireAllFound(added: string[], { keys }: KeyState): void {
  if (added.every((publicKey) => keys.some((key) => key.publicKey === publicKey))) return;
  throw new LogbookError(
    'invalid_change',
    'A key cannot be added and then changed or removed in one change. Make two changes.',
  );
}
