import jsonPatch from 'fast-json-patch';
import * as v from 'valibot';
import { LogbookError } from './error';
import type { JsonObject, JsonValue } from './json';
import { MAX_DOCUMENT_BYTES, MIB } from './limits';
import { parseJson, toJsonObject } from './parse-json';
import { quote } from './printable';
import { checkShape } from './schema';
import { utf8Length } from './text-file';

const pointerSchema = v.pipe(
  v.string(),
  v.regex(/^(\/.*)?$/s, 'must be empty or start with a slash'),
  v.check(
    (path) => !/\/(__proto__|constructor|prototype)(\/|$)/.test(path),
    'cannot name a prototype',
  ),
);

const operationSchema = v.variant('op', [
  v.object({ op: v.literal('add'), path: pointerSchema, value: v.unknown() }),
  v.object({ op: v.literal('replace'), path: pointerSchema, value: v.unknown() }),
  v.object({ op: v.literal('test'), path: pointerSchema, value: v.unknown() }),
  v.object({ op: v.literal('remove'), path: pointerSchema }),
  v.object({ op: v.literal('move'), path: pointerSchema, from: pointerSchema }),
  v.object({ op: v.literal('copy'), path: pointerSchema, from: pointerSchema }),
]);

type PatchOperation = v.InferOutput<typeof operationSchema>;

/** RFC 6902 on a copy, for patches from outside. The result is bounded in size and depth. */
export function applyJsonPatch(document: JsonObject, patch: JsonValue): JsonObject {
  const operations = checkShape(
    v.array(operationSchema),
    structuredClone(patch),
    'invalid_patch',
    'The patch cannot be read',
  );
  let patched: unknown = structuredClone(document);
  // Copying doubles a document at each step and moving nests it, so both are counted as they go.
  let copiedBytes = 0;
  for (const [index, operation] of operations.entries()) {
    try {
      for (const step of withoutSource(patched, operation)) {
        if ('from' in operation && step.op === 'add')
          requireWithinLimit((copiedBytes += JSON.stringify(step.value).length));
        if (step.op === 'add') requirePlace(patched, step.path);
        else valueAt(patched, step.path);
        patched = jsonPatch.applyOperation(patched, step, true).newDocument;
      }
    } catch (cause) {
      if (cause instanceof LogbookError) throw cause;
      const message = `Step ${index + 1} of the patch, "${operation.op}" at ${quote(operation.path)}, does not apply.`;
      throw new LogbookError('invalid_patch', message, { cause });
    }
  }
  const result = toJsonObject(patched);
  requireWithinLimit(utf8Length(JSON.stringify(result)));
  return result;
}

export function jsonPatchBetween(before: JsonObject, after: JsonObject): JsonValue {
  return parseJson(JSON.stringify(jsonPatch.compare(before, after)));
}

/** A move or a copy as plainer steps. The library's validation of those two copies the whole document. */
function withoutSource(document: unknown, operation: PatchOperation): PatchOperation[] {
  if (!('from' in operation)) return [operation];
  const { op, from, path } = operation;
  const value = valueAt(document, from);
  if (op === 'copy') return [{ op: 'add', path, value: structuredClone(value) }];
  if (path.startsWith(`${from}/`)) throw new Error('It moves a value into itself.');
  return [
    { op: 'remove', path: from },
    { op: 'add', path, value },
  ];
}

/** The library would take `01`, an empty name or an overflowing number for a place in an array. */
function requirePlace(document: unknown, pointer: string): void {
  const parent = valueAt(document, pointer.replace(/\/[^/]*$/, ''));
  const name = pointer.slice(pointer.lastIndexOf('/') + 1);
  if (pointer === '' || !Array.isArray(parent) || name === '-') return;
  if (!/^(0|[1-9]\d*)$/.test(name) || Number(name) > parent.length)
    throw new Error('There is no such place.');
}

/** Follows own members only. The library would also find inherited ones, such as `toString`. */
function valueAt(document: unknown, pointer: string): unknown {
  return pointer
    .split('/')
    .slice(1)
    .reduce((parent: unknown, escaped): unknown => {
      const member =
        typeof parent === 'object' &&
        parent &&
        Object.getOwnPropertyDescriptor(parent, jsonPatch.unescapePathComponent(escaped));
      if (!member || !member.enumerable) throw new Error('There is no such value.');
      return member.value;
    }, document);
}

function requireWithinLimit(bytes: number): void {
  if (bytes > MAX_DOCUMENT_BYTES) {
    throw new LogbookError(
      'too_large',
      `The patch grows the document past ${MAX_DOCUMENT_BYTES / MIB} MiB.`,
    );
  }
}
