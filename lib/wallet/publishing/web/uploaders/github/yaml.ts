import { parseDocument } from 'yaml';

/** As Ruby reads it: YAML 1.1, in which a repeated key replaces the first. `undefined` if it is broken. */
export function yamlIn(text: string): unknown {
  try {
    const document = parseDocument(text, { version: '1.1', uniqueKeys: false, logLevel: 'error' });
    return document.errors.length === 0 ? document.toJS() : undefined;
  } catch {
    // An alias that names nothing, or too many aliases.
    return undefined;
  }
}
