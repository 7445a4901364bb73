import { keyTypeOf } from '../../crypto/multikey';
import { LogbookError } from '../../data/error';
import { keysOf } from '../../did/document/document';
import type { DidMethod } from '../../did/method/method';
import { usesPreRotation, type Control, type Version } from '../../did/log/version';
import type { Edit } from '../../protocol/edits';
import { asNextSigner, nextSigners } from '../keys/held-keys';
import { readPublicKey } from './typed-values';

export type Authority = Pick<Control, 'updateKeys' | 'commitments'>;

export interface AuthorityContext {
  method: DidMethod;
  head: Version;
  /** The key that signs this entry, and every other of the user's own that could have. */
  signer: string;
  ownKeys: string[];
  newKey(): string;
}

/** Who may sign the entry after this one. Co-controllers keep their place unless removed. */
export function nextAuthority(edits: Edit[], context: AuthorityContext): Authority {
  const { method, head, signer, ownKeys } = context;
  const wasPreRotating = usesPreRotation(head.control);
  if (edits.some(({ type }) => type === 'deactivate' || type === 'retire')) {
    // Under pre-rotation an entry is signed by a key that it lists, so the list cannot be empty.
    return { updateKeys: wasPreRotating ? [signer] : [], commitments: [] };
  }

  const others = coControllers(edits, context);
  if (edits.some(({ type }) => type === 'leave'))
    return wasPreRotating
      ? { updateKeys: [signer], commitments: others }
      : { updateKeys: others, commitments: [] };
  const preRotates = edits.findLast((edit) => edit.type === 'setPreRotation')?.on ?? wasPreRotating;
  const rotates = edits.some(({ type }) => type === 'rotateKeys' || type === 'setPaperPhrase');
  // Where several must sign, each of the user's keys counts, and each gets a successor.
  const newKeys = (): string[] =>
    (head.control.threshold === 1 ? [signer] : ownKeys).map(() => context.newKey());

  if (preRotates) {
    const commit = (key: string): string => method.commitmentTo(key);
    return {
      updateKeys: wasPreRotating ? [signer] : head.control.updateKeys,
      commitments: [...newKeys().map(commit), ...(wasPreRotating ? others : others.map(commit))],
    };
  }
  if (wasPreRotating) {
    if (rotates || others.length > 0) {
      throw invalid(
        'The entry that ends pre-rotation can list only the committed key. Remove other ' +
          'update keys first, and rotate or add keys afterwards.',
      );
    }
    return { updateKeys: [signer], commitments: [] };
  }
  if (rotates) return { updateKeys: [...newKeys(), ...others], commitments: [] };
  const remaining = new Set([...ownKeys, ...others]);
  const kept = head.control.updateKeys.filter((key) => remaining.has(key));
  return { updateKeys: [...new Set([...kept, ...others])], commitments: [] };
}

/** In the form of `nextSigners`. A typed key is always hashed here, never taken as a commitment. */
function coControllers(edits: Edit[], context: AuthorityContext): string[] {
  const { method, head, ownKeys } = context;
  if (!method.capabilities.severalUpdateKeys) return [];
  const own = new Set(ownKeys.map((key) => asNextSigner(head, key)));
  const others = new Set(nextSigners(head).filter((key) => !own.has(key)));
  for (const edit of edits) {
    if (edit.type === 'removeUpdateKey' && !others.delete(edit.key)) {
      throw invalid(
        "Only someone else's update key can be removed. To replace your own, rotate keys.",
      );
    }
    if (edit.type === 'addUpdateKey') {
      const key = asNextSigner(head, readUpdateKey(edit.publicKey, context));
      if (own.has(key) || others.has(key)) throw invalid('That is an update key already.');
      others.add(key);
    }
  }
  return [...others];
}

export function readUpdateKey(typed: string, { method, head }: AuthorityContext): string {
  const publicKey = readPublicKey(typed);
  if (keyTypeOf(publicKey) !== method.updateKeyType)
    throw invalid(`An update key must be an ${method.updateKeyType} key. Paste one of that type.`);
  if (keysOf(head.document).some((listed) => listed.publicKey === publicKey))
    throw invalid('That key is in the document. A key has one role, so use another.');
  return publicKey;
}

function invalid(message: string): LogbookError {
  return new LogbookError('invalid_change', message);
}
