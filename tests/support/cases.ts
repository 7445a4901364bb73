import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

const folder = process.env.LOGBOOK_CASES ?? resolve('../shared/cases');

export const hasCases = existsSync(folder);

if (!hasCases && process.env.LOGBOOK_CASES !== undefined) {
  throw new Error(`LOGBOOK_CASES is set, but ${folder} does not exist.`);
}
if (!hasCases) console.warn(`Other tools' inputs are skipped: there is no ${folder}.`);

export const readCases = () =>
  (hasCases ? ['cases.json', 'status-and-spellings.json', 'rdf-proofs.json'] : []).flatMap((name) =>
    JSON.parse(readFileSync(join(folder, name), 'utf8')),
  );
