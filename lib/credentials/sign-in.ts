import type { JsonObject } from '../data/json';

export type SignIn =
  | { did: string; format: 'data-integrity'; presentation: JsonObject }
  | { did: string; format: 'jwt'; jwt: string };

/** In order of preference. */
export const SIGN_IN_FORMATS = ['data-integrity', 'jwt'] as const;

export const SIGN_IN_LIFETIME_SECONDS = 5 * 60;
