import { signerOf } from '../../crypto/key-pair';
import { LogbookError } from '../../data/error';
import { MAX_ENTRIES } from '../../data/limits';
import { formatTimestamp, parseTimestamp } from '../../data/timestamp';
import { verifyChain, type EntryCheck } from '../../did/log/chain';
import { entryOf } from '../../did/log/log-file';
import { writerOf, type DidMethod, type Signing } from '../../did/method/method';
import { isRetired, type DidState, type Version } from '../../did/log/version';
import { requireHead } from '../../resolver/history/history';
import { MAX_LEAD_SECONDS } from '../identities/dates';
import { findDerivedKeys } from '../keys/find-keys';
import { heldRecoveryKeys, heldSigners, type HeldKey } from '../keys/held-keys';
import type { Keyring } from '../keys/keyring';
import type { KeyState } from '../keys/key-state';

/** Whole seconds, and always later than the head, however quickly changes follow each other. */
export function nextEntryTime(now: number, head: Version | undefined): string {
  const present = Math.floor(now / 1000);
  const seconds = Math.max(present, (parseTimestamp(head?.time)?.seconds ?? 0) + 1);
  if (head && seconds > present + MAX_LEAD_SECONDS) {
    throw new LogbookError(
      'clock_behind',
      `The last entry is dated ${head.time}, which is ahead of this computer's clock. ` +
        'Correct the clock. If it is right, open the DID, and sign that entry again.',
    );
  }
  return formatTimestamp(seconds * 1000);
}

/** The first of `signers` signs. The others join in where the format's rules can need several. */
export function signEntry(
  method: DidMethod,
  head: Version,
  state: DidState,
  [signer, ...cosigners]: [HeldKey, ...HeldKey[]],
  time: string,
): string {
  const signingBy = (key: HeldKey): Signing => ({ signer: signerOf(key.secret()), time });
  const text = writerOf(method).update(head, state, signingBy(signer));
  const { approving } = method;
  if (!approving?.embed || cosigners.length === 0) return text;
  const entry = entryOf(text);
  return approving.embed(
    entry,
    head,
    cosigners.map((key) => approving.approve(entry, head, signingBy(key))),
  );
}

/**
 * Reads a new entry back from its text as a resolver would, and finds its keys as a restore
 * would. Nothing is stored unless both succeed.
 */
export async function proveEntry(
  check: EntryCheck,
  text: string,
  previous: KeyState | undefined,
  keyring: Keyring,
  leaves = false,
): Promise<KeyState> {
  if (previous && previous.version.number >= MAX_ENTRIES) {
    const limit = MAX_ENTRIES.toLocaleString('en');
    throw new LogbookError('too_large', `A log has at most ${limit} entries. Create a new DID.`);
  }
  const chain = await verifyChain([entryOf(text)], previous?.version, check);
  const version = requireHead(chain);
  const versions = previous ? [previous.version, version] : [version];
  const keyState = {
    version,
    keys: findDerivedKeys(versions, keyring.seeds, previous?.keys),
  };
  const lacksRecoveryKey =
    version.control.recoveryCommitment !== (previous?.version.control.recoveryCommitment ?? null) &&
    heldRecoveryKeys(keyring, keyState).length === 0;
  const hasEnded = version.deactivated || isRetired(version);
  if (!hasEnded && !leaves && (lacksRecoveryKey || heldSigners(keyring, keyState).length === 0)) {
    throw new LogbookError('key_not_held', 'This change would leave you no key for the next one.');
  }
  return keyState;
}
