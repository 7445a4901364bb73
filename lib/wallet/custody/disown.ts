// "Not mine": which entries were a thief's, and which secrets that puts under suspicion.
import { LogbookError } from '../../data/error';
import type { Version } from '../../did/log/version';
import { capabilitiesOf, methodOf } from '../../methods/registry';
import { commitmentOf } from '../identities/disowned-changes';
import { derivedKeysOf, type Identity } from '../identities/identity';
import { knownVersionsOf } from '../identities/known-version';
import { joinThefts } from '../identities/merge-history';
import { withSameLog } from '../identities/rewrite-log';
import { isAccountedFor } from '../identities/stored-entry';
import { readEntries, replay } from '../identities/stored-log';
import { findKeysUsedBy } from '../keys/find-keys';
import { asNextSigner, nextSigners } from '../keys/held-keys';
import { spellingsIn } from '../keys/key-origin';
import { Keyring } from '../keys/keyring';
import { canOwnerChange } from '../status/control';
import type { Change } from '../storage/table';
import type { Wallet } from '../wallet';

/** In `DeclaredKey.exposure`. It matches no exposure, so the key is asked about again. */
const SUSPECT = 'theft';

/** For an entry that came with a restore, or was taken for the owner's by mistake. */
export async function disownEntry(
  wallet: Wallet,
  identity: Identity,
  versionId: string,
): Promise<Change[]> {
  const keyring = await Keyring.open(wallet);
  const log = await readEntries(wallet, identity);
  const { versions } = await replay(wallet, log);
  const index = versions.findIndex((version) => version.versionId === versionId);
  if (index < 1) throw new LogbookError('not_found', 'The log has no such entry after its first.');
  const versionAt = knownVersionsOf({
    versions,
    log,
    keyring,
    disowned: [versionId],
    knownKeys: derivedKeysOf(identity),
  });
  const later = log.slice(index + 1);
  // Where the wallet has a DID's other keys and never had its update key, that is on the owner's paper.
  const isOnPaper = versionAt(index).keys.length > 0 && !canOwnerChange(versionAt(index), keyring);
  // Once control has gone, whatever follows is the thief's too.
  const isLost =
    !isOnPaper &&
    !canOwnerChange(identity.head, keyring) &&
    !later.some(
      canOwnerChange(versionAt(index + 1), keyring)
        ? isAccountedFor
        : ({ signedHere }) => signedHere,
    );
  const disowned = versions.slice(index, isLost ? undefined : index + 1);
  const answered = withDisowned(identity, versions, disowned, keyring);
  return (await withSameLog(wallet, answered, keyring)).changes;
}

/** Each of `disowned` follows the one of `versions` that has the number before its own. */
export function withDisowned(
  identity: Identity,
  versions: Version[],
  disowned: Pick<Version, 'number' | 'versionId'>[],
  keyring: Keyring,
): Identity {
  const [first] = versions;
  if (!first || disowned.length === 0)
    throw new LogbookError('invalid_request', 'Name at least one entry that was not yours.');
  const around = [...new Set(disowned.flatMap(({ number }) => versions.slice(number - 2, number)))];
  // Those that could have signed the entries, or that the entries hand the DID on to.
  const signers = new Set(
    disowned.flatMap(({ number }) => suspectSigners(versions[number - 2], versions[number - 1])),
  );
  const canSign = ({ publicKey }: { publicKey: string }): boolean =>
    [first, ...around.slice(0, 1)].some((version) =>
      spellingsIn(version, publicKey).some((mark) => signers.has(mark)),
    );
  const derived = findKeysUsedBy(around, versions, keyring.seeds, derivedKeysOf(identity));
  const imported = keyring.imported.filter(({ identityId }) => identityId === identity.id);
  // An imported key was in the vault, with every phrase.
  const isFromVault = imported.some((key) => !key.isExposed && canSign(key));
  const theft = joinThefts(identity.theft, {
    entries: disowned.map(({ versionId }) => versionId),
    phrases: [
      ...derived.filter(canSign).map(({ phrase }) => phrase),
      ...(isFromVault ? keyring.stored.map(({ fingerprint }) => fingerprint) : []),
    ],
    ownKeys: [...derived, ...imported].map(({ publicKey }) => publicKey),
    kept: [],
    isHostSecured: false,
  });
  return {
    ...identity,
    declaredKeys: identity.declaredKeys.map((key) =>
      signers.has(key.mark) ? { ...key, exposure: SUSPECT } : key,
    ),
    // All is asked afresh: even the same entries, shown again, mean that the thief still has the host.
    theft: theft && {
      ...theft,
      kept: [],
      isHostSecured: !capabilitiesOf(identity.head.version).hosted,
    },
  };
}

/** Where the entry shows who signed it, the others' keys are not in doubt. */
function suspectSigners(before: Version | undefined, after: Version | undefined): string[] {
  const [had = [], has = []] = [before, after].map((version) => version && nextSigners(version));
  if (!before || !after?.signers || !methodOf(after).capabilities.people) return [...had, ...has];
  const kept = new Set(had.map((key) => commitmentOf(before, key)));
  return [
    ...after.signers.map((key) => asNextSigner(before, key)),
    ...has.filter((key) => !kept.has(commitmentOf(after, key))),
  ];
}
