import { LogbookError } from '../../data/error';
import { methodOf } from '../../methods/registry';
import type { OverridableCode } from '../../protocol/overrides';
import type { Edit } from '../../protocol/edits';
import { takesRecoveryKey } from '../../protocol/options';
import type { Identity } from '../identities/identity';
import { versionsUpTo } from '../identities/stored-log';
import { findDerivedKeys } from '../keys/find-keys';
import { heldRecoveryKeys, heldSigners, type HeldKey } from '../keys/held-keys';
import { Keyring } from '../keys/keyring';
import type { Wallet } from '../wallet';
import type { Authorization, LeftPhrase } from './authorization';
import { leftPhraseOf } from './left-phrase';

export interface ChangeRequest {
  edits: Edit[];
  paperPhrase?: string | undefined;
  despite: OverridableCode[];
  salt: string;
}

export async function authorize(
  wallet: Wallet,
  identity: Identity,
  { edits, paperPhrase: typed }: ChangeRequest,
): Promise<Authorization> {
  const recovers = methodOf(identity.head.version).capabilities.recovery && takesRecoveryKey(edits);
  const signersIn = recovers ? heldRecoveryKeys : heldSigners;
  let keyring = await Keyring.open(wallet);
  let { head } = identity;
  if (typed !== undefined) {
    keyring = keyring.including(await keyring.paperSeed(typed));
    // Entries made elsewhere commit to paper keys that the wallet could not recognise then.
    if (signersIn(keyring, head).length === 0 || heldSigners(keyring, head).length === 0) {
      const versions = await versionsUpTo(wallet, head.version);
      head = { ...head, keys: findDerivedKeys(versions, keyring.seeds, head.keys) };
    }
  }
  const [signer, ...others] = signersIn(keyring, head);
  if (!signer) throw new LogbookError('key_not_held', missingKeyMessage(identity, typed, recovers));

  const leftPhrase = await leftPhraseOf(wallet, keyring, head, signer);
  const updatePhrase = heldSigners(keyring, head)[0]?.phrase ?? identity.paperPhrase;
  const seeds = await seedsFor(keyring, { signer, updatePhrase, leftPhrase }, edits, recovers);
  return {
    keyring: Object.values(seeds).reduce((all, seed) => all.including(seed), keyring),
    head,
    signers: [signer, ...others],
    seeds,
    leftPhrase,
  };
}

/** New keys come from the main phrase. Those on paper stay there, unless an edit says otherwise. */
async function seedsFor(
  keyring: Keyring,
  {
    signer,
    updatePhrase,
    leftPhrase,
  }: { signer: HeldKey; updatePhrase: string | null; leftPhrase: LeftPhrase | undefined },
  edits: Edit[],
  recovers: boolean,
): Promise<Authorization['seeds']> {
  const signersSeed = keyring.seedNamed(signer.phrase ?? '');
  const document = leftPhrase?.seed ?? keyring.main;
  const present =
    signersSeed && !keyring.isStored(signersSeed.fingerprint) ? signersSeed : document;
  const asked = edits.findLast((edit) => edit.type === 'setPaperPhrase');
  if (asked) {
    const chosen = asked.phrase === null ? keyring.main : await keyring.paperSeed(asked.phrase);
    return {
      document: asked.phrase === null ? chosen : document,
      update: recovers && asked.recoveryOnly ? document : chosen,
      ...(recovers && { recovery: chosen }),
    };
  }
  if (!recovers) return { document, update: present };
  return {
    document,
    update: updatePhrase === present.fingerprint ? present : document,
    recovery: present,
  };
}

function missingKeyMessage(
  { paperPhrase }: Identity,
  typed: string | undefined,
  recovers: boolean,
): string {
  if (typed !== undefined)
    return `That phrase does not hold this DID's ${recovers ? 'recovery' : 'next update'} key. Enter the paper phrase of this DID.`;
  if (recovers)
    return "This takes the DID's recovery key, which is not in the wallet. Enter its paper phrase.";
  return paperPhrase === null
    ? 'The wallet holds no key that can change this DID.'
    : "This DID's update keys are on paper. Enter its paper phrase.";
}
