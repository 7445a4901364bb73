import { listed } from '../data/printable';

export const RIGHTS = ['change', 'documents', 'signIn', 'witness'] as const;
/** What a person can do for a DID. */
export type Right = (typeof RIGHTS)[number];

/** Each completes "They may …". */
export const RIGHT_WORDS: Record<Right, string> = {
  change: 'change the DID',
  documents: 'sign documents',
  signIn: 'sign in',
  witness: 'approve changes as a witness',
};

export function rightsInWords(rights: Right[]): string {
  return listed(
    RIGHTS.filter((right) => rights.includes(right)).map((right) => RIGHT_WORDS[right]),
  );
}
