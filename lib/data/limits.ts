export const MIB = 1024 * 1024;

export const MAX_FILE_BYTES = 64 * MIB;
export const MAX_ENTRIES = 50_000;
export const MAX_ENTRY_PROOFS = 16;
export const MAX_DEPTH = 64;
export const MAX_DOCUMENT_BYTES = MIB;
/** Room for the largest document with its proofs, escapes and indentation. */
export const MAX_DOCUMENT_TEXT_LENGTH = 4 * MAX_DOCUMENT_BYTES;
export const MAX_PAGE_REQUEST_BYTES = MIB;
export const MAX_FETCH_BYTES = 16 * MIB;
export const FETCH_TIMEOUT_MS = 30_000;
export const MAX_DID_LENGTH = 2048;
/** How many moves a verifier follows, and how many former addresses the wallet keeps up. */
export const MAX_MOVES = 8;

// Session storage holds 10 MiB. These bound all that pages can put there, so the vault key fits.
export const MAX_WAITING_REQUESTS = 4;
/** Waiting, or answered and not yet collected. */
export const MAX_KEPT_REQUESTS = 32;
/** In UTF-8, which a browser may store at twice the size. It fits all that may be waiting. */
export const MAX_KEPT_REQUEST_BYTES = 4.5 * MIB;
/** Sites whose conduct is remembered, and also sites connected in private windows. */
export const MAX_SESSION_SITES = 100;
export const MAX_ORIGIN_LENGTH = 300;

/** Decoding base58 takes quadratic time, so keys, hashes and signatures are bounded first. */
export const MAX_BASE58_LENGTH = 256;
