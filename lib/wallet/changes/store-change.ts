import { DOCUMENT_PART_KINDS, isPartOfKind } from '../../did/document/parts';
import { keysInRule } from '../../did/log/signing-rule';
import type { Version } from '../../did/log/version';
import type { Edit } from '../../protocol/edits';
import { disownedChangesAfter } from '../identities/disowned-changes';
import { draftRulesOf } from '../identities/draft-rules';
import { saveIdentity, withDeclaredKeys, type Identity } from '../identities/identity';
import { isHomeUnused } from '../identities/published';
import type { KnownVersion } from '../identities/known-version';
import { isSharedDid, ownPeopleOf } from '../identities/own-people';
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
  const changed = {
    ...identity,
    head,
    draft,
    paperPhrase,
    declaredKeys,
    givenUp,
    names: withAdmitted(identity, edits, head),
    ownPeople: ownPeopleOf(identity, authorization.keyring, head),
    overtaken: identity.overtaken.filter(
      (change, index) => index > 0 || JSON.stringify(change.edits) !== JSON.stringify(edits),
    ),
  };
  const repeatable = isSharedDid(head)
    ? repeatableOf(edits, identity.head.version, version)
    : undefined;
  return [
    ...saveIdentity(changed),
    saveEntry(version, { text, approvals: [], signedHere: { rotates, edits: repeatable } }),
  ];
}

function withAdmitted(
  { names }: Identity,
  [edit]: Edit[],
  { past }: KnownVersion,
): Identity['names'] {
  const newest = past.people.at(-1);
  return edit?.type === 'admit' && newest ? { ...names, [newest.id]: edit.name } : names;
}

/** The same change for any later version. A paper phrase is never stored. */
function repeatableOf(edits: Edit[], before: Version, after: Version): Edit[] | undefined {
  if (edits.some(({ type }) => type === 'setPaperPhrase')) return undefined;
  if (!edits.some(({ type }) => type === 'replaceDocument')) return edits;
  const parts = disownedChangesAfter([], before, after, true)
    .filter(({ part }) => DOCUMENT_PART_KINDS.some((kind) => isPartOfKind(part, kind)))
    .map(({ part: name, after: content }) => ({ name, content }));
  return [{ type: 'setParts', parts }];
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
