export type JsonValue = string | number | boolean | null | JsonValue[] | JsonObject;

export interface JsonObject {
  [member: string]: JsonValue;
}

export function isJsonObject(value: JsonValue | undefined): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isString(value: unknown): value is string {
  return typeof value === 'string';
}

/** JSON-LD lets most members hold either one value or a list of them. */
export function asList(value: JsonValue | undefined): JsonValue[] {
  if (value === undefined || value === null) return [];
  return Array.isArray(value) ? value : [value];
}

export function without(object: JsonObject, ...members: string[]): JsonObject {
  return Object.fromEntries(Object.entries(object).filter(([name]) => !members.includes(name)));
}

/** Every object within a value, the value itself included. */
export function* objectsWithin(value: JsonValue): Generator<JsonObject> {
  if (typeof value !== 'object' || value === null) return;
  if (isJsonObject(value)) yield value;
  for (const child of Object.values(value)) yield* objectsWithin(child);
}

/** Every string within a value, member names included. */
export function* stringsWithin(value: JsonValue): Generator<string> {
  if (isString(value)) yield value;
  if (typeof value !== 'object' || value === null) return;
  if (isJsonObject(value)) yield* Object.keys(value);
  for (const child of Object.values(value)) yield* stringsWithin(child);
}

/** Copies an object with every string value rewritten. Member names stay. */
export function mapStrings(object: JsonObject, rewrite: (text: string) => string): JsonObject {
  const mapValue = (value: JsonValue): JsonValue => {
    if (isString(value)) return rewrite(value);
    if (Array.isArray(value)) return value.map(mapValue);
    return isJsonObject(value) ? mapStrings(value, rewrite) : value;
  };
  return Object.fromEntries(Object.entries(object).map(([name, value]) => [name, mapValue(value)]));
}
