// Estimates of what values take in V8's heap. They err on the high side, and tests measure them.
import type { Version } from '../../did/log/version';
import type { Approval } from '../../did/log/witnesses';
import type { History } from '../history/history';

/** Besides two bytes for each character, as a single wide one makes all of a string so. */
const STRING_BYTES = 24;
const OBJECT_BYTES = 72;
const ITEM_BYTES = 16;
/** A member can bring a hidden class or a dictionary slot of its own. */
const MEMBER_BYTES = 160;
/** Objects with the same names share one hidden class, unless they have many, or numbers for names. */
const MAX_SHARED_MEMBERS = 32;

/** A version never changes, and outlasts the copies that a cache makes of its history. */
const sizes = new WeakMap<Version | Approval, number>();

/** A small log can stand for large documents, and short JSON for many objects, so text is no measure. */
export function heapSizeOfHistory(history: History | undefined): number {
  const { versions = [], entries = [], approvals = [], warnings = [] } = history ?? {};
  const shapes = new Set<string>();
  const sizeOnce = (owner: Version | Approval, ...more: unknown[]): number => {
    const size = sizes.get(owner) ?? heapSizeOf([owner, ...more], shapes);
    sizes.set(owner, size);
    return size;
  };
  return [
    ...versions.map((version, index) => sizeOnce(version, entries[index]?.value)),
    ...approvals.map((approval) => sizeOnce(approval)),

    ...entries.map(({ text }) => OBJECT_BYTES + 2 * text.length),
  ].reduce((sum, size) => sum + size, heapSizeOf(warnings));
}

export function heapSizeOf(
  value: unknown,
  shapes = new Set<string>(),
  counted = new Set<object>(),
): number {
  if (typeof value === 'string') return STRING_BYTES + 2 * value.length;
  if (typeof value !== 'object' || value === null || counted.has(value)) return ITEM_BYTES;
  counted.add(value);
  const items: unknown[] = Array.isArray(value) ? value : Object.values(value);
  let size = OBJECT_BYTES + (Array.isArray(value) ? 0 : sizeOfNames(Object.keys(value), shapes));
  for (const item of items) size += ITEM_BYTES + heapSizeOf(item, shapes, counted);
  return size;
}

function sizeOfNames(names: string[], shapes: Set<string>): number {
  const shape = JSON.stringify(names);
  if (shapes.has(shape)) return 0;
  if (names.length <= MAX_SHARED_MEMBERS && !/^\["\d/.test(shape)) shapes.add(shape);
  return 2 * shape.length + MEMBER_BYTES * names.length;
}
