import { listed, printable } from '../../data/printable';
import { fragmentOf } from '../../did/address/did-url';
import { describeChange } from '../../did/describe/describe-change';
import { keysOf } from '../../did/document/document';
import { entryOf } from '../../did/log/log-file';
import { isRetired } from '../../did/log/version';
import { methodOf } from '../../methods/registry';
import type { Review } from '../../protocol/api/changes';
import type { Identity } from '../identities/identity';
import type { ChangeRequest } from './authorize';
import { cautionsFor, moveCautions, ownWitnessCautions, signerCountCautions } from './cautions';
import { leakCautions } from './leaked-keys';
import { stateAsJson } from './next-state';
import type { PlannedChange } from './plan-change';
import { signingKeyReview } from './signing-key-review';
import { ruleCautions } from './update-rules';

const FIRST_STEP_OF_RETIRING =
  'This does not retire the DID yet. Under pre-rotation that takes two changes, and this is the first. Choose "Retire" afterwards.';

export function reviewOf(
  identity: Identity,
  { edits, salt }: ChangeRequest,
  planned: PlannedChange,
): Omit<Review, 'digest'> {
  const [before, after] = [identity.head.version, planned.keyState.version];
  const { upgrade, cautionsFor: formatCautions } = { ...methodOf(before).writer };
  const { keyring, leftPhrase } = planned.authorization;
  const signing = signingKeyReview(identity, planned);
  const movesKeys = edits.some(({ type }) => type === 'setPaperPhrase');
  const recovers = edits.some(({ type }) => type === 'recover');
  const setsRules = edits.some(
    ({ type }) =>
      type === 'setUpdateRules' || (type === 'setThreshold' && before.control.threshold === null),
  );
  const isOnPaper = planned.paperPhrase !== null || Boolean(planned.recoveryPaper);
  return {
    salt,

    sentences: [
      ...planned.people.sentences,
      ...describeChange(before, after),
      ...signing.sentences,
      ...(movesKeys || recovers ? [describeCustody(planned, movesKeys)] : []),
      ...(movesToMain(planned) ? ['Takes its new keys from your main recovery phrase'] : []),
    ],
    cautions: [
      ...planned.people.cautions,
      ...(movesKeys
        ? [
            isOnPaper
              ? 'Without the new paper phrase, those keys are lost for good.'
              : 'Whoever has this computer and your password can then change the DID.',
          ]
        : []),
      ...(leftPhrase?.seed && !movesKeys
        ? [
            'This DID has left your main recovery phrase, so its new keys stay with the phrase that it is on. Your main phrase alone cannot restore it. You can choose the main phrase in Settings.',
          ]
        : []),
      ...leakCautions(before, after),
      ...signing.cautions,
      ...(edits.some(({ type }) => type === 'retire') && !isRetired(after)
        ? [FIRST_STEP_OF_RETIRING]
        : []),
      ...(setsRules ? ruleCautions(planned.keyState, keyring) : []),
      ...moveCautions(identity, after),
      ...(planned.people.sentences.length > 0 ? [] : signerCountCautions(before, after)),
      ...cautionsFor(before, after),
      ...(planned.people.edits.some(({ type }) => type === 'setWitnesses')
        ? ownWitnessCautions(planned.keyState, keyring)
        : []),
      ...(planned.recoveryPaper !== undefined ? keptStrangers(planned) : []),
      ...(upgrade && before.format !== after.format ? [upgrade.caution] : []),
      ...(formatCautions?.(entryOf(planned.text), after) ?? []),
      ...planned.resolverCautions,
    ],
    json: JSON.stringify(stateAsJson(after), null, 2),
  };
}

/** From another of the wallet's phrases. */
function movesToMain({ authorization: { keyring, signers, leftPhrase } }: PlannedChange): boolean {
  const { phrase = '' } = signers[0];
  return !leftPhrase?.seed && keyring.isStored(phrase) && phrase !== keyring.main.fingerprint;
}

function* keptStrangers({ keyState: { version, keys } }: PlannedChange): Generator<string> {
  const kept = keysOf(version.document).filter(
    ({ publicKey }) => !keys.some((own) => own.publicKey === publicKey),
  );
  const names = listed(kept.map(({ id }) => printable(`#${fragmentOf(id)}`)));
  if (kept.length > 0)
    yield `This keeps ${names}, which this wallet does not hold. If you do not know whose that is, recover from an empty document.`;
}

function describeCustody({ paperPhrase, recoveryPaper }: PlannedChange, isNew: boolean): string {
  const place = (paper: string | null): string =>
    paper === null ? 'in this wallet' : `on the ${isNew ? 'new' : 'same'} paper phrase`;
  return `Puts the next update key ${place(paperPhrase)}${recoveryPaper === undefined ? '' : `, and the recovery key ${place(recoveryPaper)}`}`;
}
