import type { JsonObject } from '../../data/json';
import { onDemand } from '../../data/on-demand';
import type { SidetreeResult } from './compile';

const compiler = onDemand(() => import('./compile'));

/**
 * The resolution result of a Sidetree DID from its anchored operations, given in the order of
 * anchoring. As on a node, an operation that does not apply is skipped.
 */
export async function compileOperations(
  did: string,
  operations: JsonObject[],
): Promise<SidetreeResult> {
  return (await compiler()).compileOperations(did, operations);
}
