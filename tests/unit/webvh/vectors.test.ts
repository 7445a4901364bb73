import { describe, expect, test } from 'vitest';
import { verifyHistory } from '../../../lib';
import { hasVectors, readVector, vectorRows } from '../../support/vectors';

const rows = vectorRows('did:webvh:1.0');

describe.skipIf(!hasVectors)("other implementations' did:webvh 1.0 logs", () => {
  test('are present', () => expect(rows.length).toBeGreaterThan(0));

  test.for(rows)('$expect $path', async (row) => {
    const { log, witnessFile } = readVector(row);
    const verdict = await verifyHistory(log, { witnessFile });
    if (row.expect === 'reject') {
      expect(verdict).toMatchObject({ valid: false, error: { entry: expect.any(Number) } });
    } else {
      expect(verdict).toMatchObject({ valid: true, format: row.format, versionId: row.versionId });
      if (row.deviations) expect(verdict.warnings).not.toEqual([]);
    }
  });
});
