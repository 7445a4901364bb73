// What a change means for the documents that the DID has signed.
import { printable } from '../../data/printable';
import { fragmentOf } from '../../did/address/did-url';
import { distinctKeysOf } from '../../did/document/distinct-keys';
import type { DocumentKey } from '../../did/document/document';
import type { Review } from '../../protocol/api/changes';
import type { Identity } from '../identities/identity';
import type { PlannedChange } from './plan-change';

export function signingKeyReview(
  { head }: Identity,
  { keyState, keyOutcomes }: PlannedChange,
): Pick<Review, 'sentences' | 'cautions'> {
  const review: ReturnType<typeof signingKeyReview> = {
    sentences: [],
    cautions: [],
  };
  if (keyState.version.deactivated) return review;
  const kept = new Set(
    distinctKeysOf(keyState.version.document).filter(signsDocuments).map(identify),
  );
  for (const key of distinctKeysOf(head.version.document).filter(signsDocuments)) {
    const { id, publicKey = '' } = key;
    const name = printable(`#${fragmentOf(id)}`);
    const keyOutcome = keyOutcomes.get(publicKey);
    if (keyOutcome === 'retired') {
      review.sentences.push(
        `Retires ${name}: what it has signed stays valid, and Logbook stops using it`,
      );
      review.cautions.push(
        `This does not stop someone who has stolen ${name}. Only revoking it does.`,
      );
    } else if (!kept.has(identify(key))) {
      review.cautions.push(
        `Once this is published, every credential, document and token that ${name} has signed stops verifying. Issue again those that you still need, under Credentials.`,
      );
    }
  }
  return review;
}

function signsDocuments({ relationships }: DocumentKey): boolean {
  return relationships.includes('assertionMethod');
}

/** A signature names the id, so a key under another id no longer verifies it. */
function identify({ id, publicKey = '' }: DocumentKey): string {
  return `${fragmentOf(id)} ${publicKey}`;
}
