import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

const folder = process.env.LOGBOOK_VECTORS ?? resolve('../shared/vectors');

export const hasVectors = existsSync(folder);

if (!hasVectors && process.env.LOGBOOK_VECTORS !== undefined) {
  throw new Error(`LOGBOOK_VECTORS is set, but ${folder} does not exist.`);
}
if (!hasVectors) console.warn(`Conformance tests are skipped: there is no ${folder}.`);

export function vectorRows(...formats) {
  const rows = hasVectors ? JSON.parse(readFileSync(join(folder, 'index.json'), 'utf8')) : [];
  return rows.filter(({ format }) => formats.includes(format));
}

export const vectorPath = (path) => join(folder, path);

export function readVector({ path }) {
  const witnessPath = join(folder, dirname(path), 'did-witness.json');
  return {
    log: readFileSync(join(folder, path)),
    witnessFile: existsSync(witnessPath) ? readFileSync(witnessPath) : undefined,
  };
}
