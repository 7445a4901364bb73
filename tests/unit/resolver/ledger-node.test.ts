import { expect, test } from 'vitest';
import { resolve } from '../../../lib/index';
import { anchored, NODE } from '../../support/anchored-did';
import { memoryHost } from '../../support/servers/memory-host';
import { referenceNode } from '../../support/servers/sidetree-node';

test("only a node's own 404 says that a DID is unknown", async () => {
  const { did } = await anchored();
  const through = ({ fetch }) => resolve(did, { fetch, sidetreeNode: NODE });
  expect((await through(referenceNode())).didDocument.id).toBe(did);
  expect(await through(memoryHost())).toMatchObject({
    didDocument: null,
    didResolutionMetadata: {
      problemDetails: { detail: expect.stringContaining('as a Sidetree node') },
    },
  });
});

test("a node is not asked about another network's DID", async () => {
  const { did } = await anchored();
  const host = memoryHost();
  const result = await resolve(did, { ...host, sidetreeNode: NODE, sidetreeMethod: 'ion:test' });
  expect([result.didResolutionMetadata.warnings, host.requests]).toMatchObject([
    [{ code: 'no_node' }],
    [],
  ]);
});
