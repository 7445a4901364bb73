import { multihashOf } from '../../crypto/hash';
import { canonicalJson } from '../../data/canonical-json';
import { printable, shortenMiddle } from '../../data/printable';
import { fragmentOf } from '../../did/address/did-url';
import { distinctKeysOf } from '../../did/document/distinct-keys';
import { borrowedIdsOf } from '../../did/document/document';
import type { Version } from '../../did/log/version';
import { methodOf } from '../../methods/registry';
import { nextSigners } from './held-keys';

/** One thing through which someone can speak for a DID, or change it. */
export interface KeyUse {
  /** A `successor` is committed to, and may be added later. */
  role: 'update' | 'recovery' | 'successor' | 'document';
  /** The key or its commitment. For a key that cannot be read, a hash of how it is listed. */
  mark: string;
  /** In the document. */
  id?: string;
  /** Whether Logbook could make a key of the same type. */
  isReadable?: boolean;
}

export function keyUsesOf(version: Version): KeyUse[] {
  if (version.deactivated) return [];
  const { document, control } = version;
  const as = (role: KeyUse['role'], marks: string[]): KeyUse[] =>
    marks.map((mark) => ({ role, mark }));
  // Where the document lists the update keys, they are named once.
  const named = methodOf(version).capabilities.authenticationUpdates ? control.updateKeys : [];
  return [
    ...as('update', nextSigners(version)),
    ...as('recovery', control.recoveryCommitment === null ? [] : [control.recoveryCommitment]),
    ...as('successor', control.successors),
    ...distinctKeysOf(document)
      .filter(({ publicKey = '' }) => !named.includes(publicKey))
      .map(({ id, publicKey, method }): KeyUse => ({
        role: 'document',
        mark: publicKey ?? multihashOf(canonicalJson(method)),
        id,
        isReadable: publicKey !== undefined,
      })),
    ...borrowedIdsOf(document).map((id): KeyUse => ({ role: 'document', mark: id, id })),
  ];
}

export function nameOfUse({ role, mark, id }: KeyUse, { document }: Version): string {
  if (id !== undefined)
    return `The key ${printable(id.startsWith(`${document.id}#`) ? `#${fragmentOf(id)}` : id)}`;
  if (role === 'recovery') return 'The recovery key';
  return `The ${role === 'update' ? 'update' : 'spare'} key ${shortenMiddle(mark, 6)}`;
}
