import { describe, expect, test } from 'vitest';
import { FORMATS } from '../../lib/did/log/version';
import { verifyHistory } from '../../lib/resolver/verify-history';
import { hasVectors, readVector, vectorRows } from '../support/vectors';

describe.skipIf(!hasVectors).each(FORMATS.filter((format) => format !== 'sidetree'))(
  "other implementations' %s logs",
  (format) => {
    const rows = vectorRows(format);

    test('are present', () => expect(rows.length).toBeGreaterThan(0));

    test.for(rows)('$expect $path', async (row) => {
      const { log, witnessFile } = readVector(row);
      const verdict = await verifyHistory(log, { witnessFile });
      if (row.expect === 'reject') {
        // The index counts entries from 0.
        expect(verdict).toMatchObject({
          valid: false,
          error: { entry: 'entry' in row ? row.entry + 1 : expect.any(Number) },
        });
      } else {
        const lastFormat = row.path.includes('upgrade-to-1.0') ? 'did:webvh:1.0' : format;
        expect(verdict).toMatchObject({
          valid: true,
          format: lastFormat,
          versionId: row.versionId,
        });
        if (row.deviations)
          expect(verdict.warnings.length).toBeGreaterThanOrEqual(
            format === 'did:webvh:1.0' ? 1 : row.deviations.length,
          );
      }
    });
  },
);
