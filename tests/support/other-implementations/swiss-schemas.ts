// The Swiss resolver's own schemas as a judge of entries.
import { readFileSync } from 'node:fs';
import Ajv from 'ajv/dist/2020.js';
import { parseLog } from './didwebvh-ts';
import { vectorPath } from '../vectors';

export const REGISTRY_PATH = 'api/v1/did/18fa7c77-9dd1-4e20-a147-fb1bec146085';

const validators = new Map();

function validatorFor(version) {
  if (!validators.has(version)) {
    const schema = JSON.parse(
      readFileSync(vectorPath(`swiyu/entry-${version}.schema.json`), 'utf8'),
    );
    validators.set(version, new Ajv({ strict: false }).compile(schema));
  }
  return validators.get(version);
}

/** What the schemas find wrong in a log's entries. */
export function schemaErrors(log) {
  return parseLog(log).flatMap((entry) => {
    const validate = validatorFor(Array.isArray(entry) ? '0.3' : '1.0');
    return validate(entry) ? [] : validate.errors;
  });
}
