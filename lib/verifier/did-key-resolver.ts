import { canSign } from '../crypto/key-types';
import { keyTypeOf } from '../crypto/multikey';
import { LogbookError } from '../data/error';
import { keyOfDidKey } from '../did/did-key';
import { addKey, emptyDocument } from '../did/document-edits';
import { RELATIONSHIPS } from '../did/relationships';
import type { Resolution } from './resolution';

export function resolveDidKey(did: string): Resolution {
  const publicKey = keyOfDidKey(did) ?? '';
  const type = keyTypeOf(publicKey);
  if (!type) {
    throw new LogbookError('invalid_did', 'This did:key is not an Ed25519, P-256 or X25519 key.');
  }
  const uses = RELATIONSHIPS.filter((use) =>
    use === 'keyAgreement' ? type !== 'Ed25519' : canSign(type),
  );
  const document = addKey(emptyDocument(did), { fragment: publicKey, publicKey }, uses);
  return { document, metadata: {}, warnings: [] };
}
