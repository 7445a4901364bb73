import { LogbookError, unlessRefused } from '../../data/error';
import type { JsonObject } from '../../data/json';
import { toJsonObject } from '../../data/parse-json';
import type { DidDocument } from '../../did/document/document';
import { answerOf } from './answer';
import { commitmentOpenedBy } from './hashing';
import { parseSidetreeDid } from './identifier';
import {
  applyOperation,
  readOperation,
  suffixOf,
  type SidetreeOperation,
  type SidetreeState,
} from './operations';

export interface SidetreeResult {
  '@context': string;
  didDocument: DidDocument | null;
  didDocumentMetadata: JsonObject;
}

/** The package exports this through `load-compiler.ts`, which describes it. */
export async function compileOperations(
  did: string,
  operations: JsonObject[],
): Promise<SidetreeResult> {
  const { suffix, operation: embedded } = parseSidetreeDid(did);
  const own = operations
    .flatMap((value) => unlessRefused(() => readOperation(toJsonObject(value))) ?? [])
    .filter((operation) => suffixOf(operation) === suffix);
  const ofType = (...types: string[]): SidetreeOperation[] =>
    own.filter(({ type }) => types.includes(type));

  const anchored = await firstApplicable(undefined, ofType('create'), () => true);
  const created =
    anchored ?? (embedded && applyOperation(undefined, readOperation(embedded)).state);
  if (!created) throw new LogbookError('not_found', `There is no create operation for ${did}.`);
  // A recovery overrides every update before it, so recoveries are followed first.
  const state = anchored
    ? await follow(
        await follow(created, ofType('recover', 'deactivate'), 'recoveryCommitment'),
        ofType('update'),
        'updateCommitment',
      )
    : created;

  const { document, metadata } = answerOf(did, state, anchored !== undefined);
  return {
    '@context': 'https://w3id.org/did-resolution/v1',
    didDocument: document,
    didDocumentMetadata: metadata,
  };
}

async function follow(
  start: SidetreeState,
  operations: SidetreeOperation[],
  chain: 'updateCommitment' | 'recoveryCommitment',
): Promise<SidetreeState> {
  const byCommitment = new Map<string | null, SidetreeOperation[]>();
  for (const operation of operations) {
    const opened = 'revealValue' in operation ? commitmentOpenedBy(operation.revealValue) : '';
    byCommitment.set(opened, [...(byCommitment.get(opened) ?? []), operation]);
  }
  const spent = new Set<string | null>();
  for (let state = start; ;) {
    spent.add(state[chain]);
    const next = await firstApplicable(
      state,
      byCommitment.get(state[chain]) ?? [],
      (after) => !spent.has(after[chain]),
    );
    if (!next) return state;
    state = next;
  }
}

async function firstApplicable(
  before: SidetreeState | undefined,
  operations: SidetreeOperation[],
  isFresh: (after: SidetreeState) => boolean,
): Promise<SidetreeState | undefined> {
  for (const operation of operations) {
    const applied = unlessRefused(() => applyOperation(before, operation));
    if (applied && isFresh(applied.state) && (await Promise.all(applied.signatures)).every(Boolean))
      return applied.state;
  }
  return undefined;
}
