// Large, so it is only ever imported on demand.
import { ZxcvbnFactory } from '@zxcvbn-ts/core';
import { adjacencyGraphs } from '@zxcvbn-ts/language-common';
// Each list is shipped whole. The packages' other lists would take the store file past 1 MB.
import passwords from '@zxcvbn-ts/language-common/dist/passwords.json.mjs';
import { translations } from '@zxcvbn-ts/language-en';
import commonWords from '@zxcvbn-ts/language-en/dist/commonWords.json.mjs';
import wordSequences from '@zxcvbn-ts/language-en/dist/wordSequences.json.mjs';

export interface Rating {
  /** From 0 to 4. */
  score: number;
  isAcceptable: boolean;
  advice: string[];
}

/** About ten billion guesses. Whoever copies the vault or a backup can guess without limit. */
const ACCEPTABLE_SCORE = 4;
/** Rating takes more than linear time, and runs at each key press. */
const RATED_LENGTH = 64;
const OBVIOUS_WORDS = ['logbook', 'wallet', 'did', 'webvh', 'vault'];
const GENERAL_ADVICE = 'Add another word or two.';

const estimator = new ZxcvbnFactory({
  dictionary: { 'passwords-common': passwords, 'commonWords-en': commonWords, ...wordSequences },
  graphs: adjacencyGraphs,
  translations,
  maxLength: RATED_LENGTH,
});

export function ratePassword(password: string): Rating {
  const { score, feedback } = estimator.check(password.normalize('NFKC'), OBVIOUS_WORDS);
  if (score >= ACCEPTABLE_SCORE) return { score, isAcceptable: true, advice: [] };
  const advice = [feedback.warning, ...feedback.suggestions].filter((line) => line !== null);
  return { score, isAcceptable: false, advice: advice.length > 0 ? advice : [GENERAL_ADVICE] };
}
