// Dropping only the private part would make such a key look sound again, so the key goes too.
import { listed, printable } from '../../data/printable';
import { fragmentOf } from '../../did/address/did-url';
import { keysOf, type DidDocument } from '../../did/document/document';
import { removeKey, replaceKey } from '../../did/document/edits';
import {
  leakedKeysOf,
  leakedPublicKeysIn,
  privatePartsIn,
  withoutPrivateParts,
} from '../../did/document/private-parts';
import type { Version } from '../../did/log/version';
import { asNextSigner, nextSigners } from '../keys/held-keys';
import type { DocumentContext } from './document-changes';

/** The wallet's own are replaced, if the DID lives on. Others are removed. */
export function withoutLeakedKeys(
  document: DidDocument,
  context: DocumentContext,
  livesOn: boolean,
): DidDocument {
  const { head, method } = context;
  // Where the document lists the update keys, they change with the rest of the control.
  const updateKeys = method.capabilities.authenticationUpdates ? head.control.updateKeys : [];
  const revoked = leakedKeysOf(document, head.document)
    .filter(({ publicKey = '' }) => !updateKeys.includes(publicKey))
    .reduce((edited, key) => {
      const { id, type, relationships } = key;
      if (!keysOf(edited).some((each) => each.id === id)) return edited;
      return livesOn && type && context.fateOf(key) === 'replaced'
        ? replaceKey(edited, id, context.newKey(type, relationships))
        : removeKey(edited, id);
    }, document);
  return withoutPrivateParts(revoked, head.document);
}

export function* leakCautions({ document }: Version, after: Version): Generator<string> {
  if (privatePartsIn(document).length === 0) return;
  const names = listed(leakedKeysOf(document).map(({ id }) => printable(`#${fragmentOf(id)}`)));
  yield names === ''
    ? 'The document has published something that looks like a private key. This entry leaves it out.'
    : `The document has published the private part of ${names}, so anyone can sign with that. Logbook never copies a private part into an entry.`;
  const signers = nextSigners(after);
  if (leakedPublicKeysIn(document).some((key) => signers.includes(asNextSigner(after, key))))
    yield 'Anyone can still change this DID with that key. Rotate keys, and publish at once.';
}
