import { contextOf, NewKeys } from './key-paths';
import type { KeyNumbering } from './numbering';

/** For a DID with a log: a key's number is that of the entry which introduces it. */
export const BY_ENTRY: KeyNumbering = {
  keysAfter: ({ version }) => ({ fresh: new NewKeys(version.scid, version.number + 1) }),

  candidates: ({ version, introduced, missing }, seeds) =>
    seeds.flatMap((seed) => {
      const keys = new NewKeys(contextOf(version), version.number);
      return [
        ...introduced.map(({ role, type }) => keys.next(seed, role, type)),
        ...missing.flatMap(({ type, listing }) =>
          listing && version.number > 1 ? keys.listedAs(seed, type, listing) : [],
        ),
      ];
    }),

  fragmentFor: (stem) => stem,
  // The keys with which someone joins have none.
  entryOf: ({ path }) => path.entry || undefined,
};
