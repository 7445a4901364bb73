// Generators of input that is nearly right, since that gets further into a parser than noise does.
import fc from 'fast-check';

/** `npm run fuzz` makes many more runs, from a new seed that a failure prints. */
const IS_LONG = Boolean(process.env.LOGBOOK_LONG);

export const fuzz = (runs, ...property) =>
  fc.assert(fc.asyncProperty(...property), {
    numRuns: IS_LONG ? runs * 50 : runs,
    ...(!IS_LONG && { seed: 1 }),
    endOnFailure: true,
  });

const AWKWARD_TEXTS = [
  ...'" \\ { } [ ] , : # ? / % . - = @ \n \r \0 \uFEFF \u202E \uD800 é 𝒳'.split(' '),
  ...['', ' ', '%2F', '%zz', '%C0', '..', '{SCID}', '__proto__', 'constructor', 'toString'],
  ...['did:', 'did:key:z', 'did:web:a', '#a', 'http://[', 'xn--', '0000-00-00T00:00:00Z'],
];

export const awkwardText = fc.oneof(fc.constantFrom(...AWKWARD_TEXTS), fc.string());

export const awkwardJson = fc.oneof(
  awkwardText,
  fc.constantFrom(null, true, false, 0, -1, 1.5, 1e21, 2 ** 53, [], {}, [null], [[]], [{}], ['']),
  fc.jsonValue({ maxDepth: 2 }),
);

/** Up to three stretches of one of the samples are cut out, or replaced. */
export function mutatedText(samples) {
  const splice = fc.tuple(fc.nat(), fc.nat(8), awkwardText);
  return fc
    .tuple(fc.constantFrom(...samples), fc.array(splice, { minLength: 1, maxLength: 3 }))
    .map(([sample, splices]) =>
      splices.reduce((text, [position, length, inserted]) => {
        const at = position % (text.length + 1);
        return text.slice(0, at) + inserted + text.slice(at + length);
      }, sample),
    );
}

function* placesIn(value) {
  if (typeof value !== 'object' || value === null) return;
  for (const name of Object.keys(value)) {
    yield [value, name];
    yield* placesIn(value[name]);
  }
}

const JSON_CHANGES = {
  replace: (parent, name, { value }) => (parent[name] = value),
  remove: (parent, name) =>
    Array.isArray(parent) ? parent.splice(name, 1) : Reflect.deleteProperty(parent, name),
  wrap: (parent, name) => (parent[name] = [parent[name]]),
  copy: (parent, name, { other }) => (parent[name] = structuredClone(other)),
  extend: (parent, name, { text }) =>
    (parent[name] = JSON.stringify(parent[name]).slice(1, -1) + text),
  add: (parent, _, { text, value }) =>
    Array.isArray(parent)
      ? parent.push(value)
      : Object.defineProperty(parent, text, {
          value,
          enumerable: true,
          writable: true,
          configurable: true,
        }),
};

/** One of the samples, with up to three of the values within it changed. */
export function mutatedJson(samples) {
  const change = fc.record({
    kind: fc.constantFrom(...Object.keys(JSON_CHANGES)),
    place: fc.noBias(fc.nat()),
    source: fc.noBias(fc.nat()),
    value: awkwardJson,
    text: awkwardText,
  });
  return fc
    .tuple(fc.constantFrom(...samples), fc.array(change, { minLength: 1, maxLength: 3 }))
    .map(([sample, changes]) => {
      const copy = structuredClone(sample);
      for (const { kind, place, source, value, text } of changes) {
        const places = [...placesIn(copy)];
        if (places.length === 0) break;
        const [holder, member] = places[source % places.length];
        const given = { value: structuredClone(value), text, other: holder[member] };
        JSON_CHANGES[kind](...places[place % places.length], given);
      }
      return copy;
    });
}

/** Values that fit a valibot schema. `textFor` gives the strings for a field of some name. */
export function fitting(schema, textFor, name = '') {
  const inner = (part, partName = name) => fitting(part, textFor, partName);
  switch (schema.type) {
    case 'object':
      return fc.record(
        Object.fromEntries(
          Object.entries(schema.entries).map(([field, part]) => [field, inner(part, field)]),
        ),
      );
    case 'variant':
    case 'union':
      return fc.oneof(...schema.options.map((option) => inner(option)));
    case 'optional':
      return fc.option(inner(schema.wrapped), { nil: undefined, freq: 2 });
    case 'nullable':
      return fc.option(inner(schema.wrapped));
    case 'array':
      return fc.array(inner(schema.item), { minLength: 1, maxLength: 2 });
    case 'record':
      return fc.dictionary(inner(schema.key), inner(schema.value), { maxKeys: 2 });
    case 'picklist':
      return fc.constantFrom(...schema.options);
    case 'literal':
      return fc.constant(schema.literal);
    case 'boolean':
      return fc.boolean();
    case 'number':
      return fc.constantFrom(0, 1, 2, 60, -1, 0.5, 1e21);
    case 'string':
      return textFor(name);
    case 'custom':
      return fc.dictionary(awkwardText, awkwardJson, { maxKeys: 2 });
    default:
      throw new Error(`There is no generator for ${schema.type}.`);
  }
}
