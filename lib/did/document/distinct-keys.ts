import { keyTypeOf } from '../../crypto/multikey';
import { keysOf, type DidDocument, type DocumentKey } from './document';
import { holdableKeyIn } from './key-spellings';
import { RELATIONSHIPS } from './relationships';

/**
 * A document's keys as their holder sees them. Each comes once, with all its uses, however it is
 * spelled or placed. Who may sign a log is never decided by this.
 */
export function distinctKeysOf(document: DidDocument): DocumentKey[] {
  const distinct = new Map<string, DocumentKey>();
  for (const key of keysOf(document).map(withBareKeyRead)) {
    const name = `${key.id} ${key.publicKey ?? JSON.stringify(key.method)}`;
    const first = distinct.get(name) ?? key;
    const uses = [...first.relationships, ...key.relationships];
    distinct.set(name, {
      ...first,
      method: { ...key.method, ...first.method },
      relationships: RELATIONSHIPS.filter((use) => uses.includes(use)),
    });
  }
  return [...distinct.values()];
}

function withBareKeyRead(key: DocumentKey): DocumentKey {
  const publicKey = key.publicKey === undefined ? holdableKeyIn(key.method) : undefined;
  return publicKey === undefined ? key : { ...key, publicKey, type: keyTypeOf(publicKey) };
}
