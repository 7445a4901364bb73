import { keysInRule } from '../../did/log/signing-rule';
import type { Version } from '../../did/log/version';
import type { Edit } from '../../protocol/edits';
import { draftRulesOf } from '../identities/draft-rules';
import {
  isHomeUnused,
  saveIdentity,
  withDeclaredKeys,
  type Identity,
} from '../identities/identity';
import { saveEntry } from '../identities/stored-entry';
import { nextSigners } from '../keys/held-keys';
import { spellingsIn } from '../keys/key-origin';
import type { Change } from '../storage/table';
import type { PlannedChange } from './plan-change';
import { readPublicKey } from './typed-values';

export function recordsOfChange(
  identity: Identity,
  edits: Edit[],
  { text, keyState: head, rotates, paperPhrase, authorization }: PlannedChange,
  isShared: boolean,
): Change[] {
  const { version } = head;
  const draft = draftRulesOf(version).waits(version)
    ? { settled: authorization.head, isShared }
    : null;
  const { exposure } = authorization.keyring;
  const declaredKeys = withDeclaredKeys(
    identity,
    outsideMarks(edits, identity.head.version, version).map((mark) => ({ mark, exposure })),
  );
  const leavesUnused = head.past.moves.at(-1)?.number === version.number && isHomeUnused(identity);
  const givenUp = leavesUnused ? [...identity.givenUp, version.versionId] : identity.givenUp;
  return [
    ...saveIdentity({ ...identity, head, draft, paperPhrase, declaredKeys, givenUp }),
    saveEntry(version, { text, approvals: [], signedHere: { rotates } }),
  ];
}

/** How the DID spells the keys that the user has just added as someone else's. */
function outsideMarks(edits: Edit[], before: Version, version: Version): string[] {
  const typed = edits.flatMap((edit) => {
    if (edit.type === 'setUpdateRules')
      return keysInRule(edit.rule).filter((key) => !nextSigners(before).includes(key));
    return edit.type === 'addOutsideKey' || edit.type === 'addUpdateKey' ? edit.publicKey : [];
  });
  return typed.flatMap((key) => spellingsIn(version, readPublicKey(key)));
}
