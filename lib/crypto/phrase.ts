import { generateMnemonic, validateMnemonic } from '@scure/bip39';
import { wordlist } from '@scure/bip39/wordlists/english.js';
import { LogbookError } from '../data/error';
import { count, quote } from '../data/printable';

const ENTROPY_BITS = 128;
const WORD_COUNTS = [12, 15, 18, 21, 24];

export function generatePhrase(): string {
  return generateMnemonic(wordlist, ENTROPY_BITS);
}

/** Reads a BIP-39 phrase in any case, with any numbering, punctuation and line breaks. */
export function readPhrase(typed: string): string {
  const words = wordsInOrder(typed.normalize('NFKD').toLowerCase());
  words.forEach(requireListedWord);
  if (!WORD_COUNTS.includes(words.length)) {
    const found = count(words.length, 'word');
    throw invalidPhrase(
      `This has ${found}. A recovery phrase has 12, 15, 18, 21 or 24. Look for a word that is left out or typed twice.`,
    );
  }
  const phrase = words.join(' ');
  if (!validateMnemonic(phrase, wordlist)) {
    throw invalidPhrase(
      'Every word is valid, but together they are not a phrase. ' +
        'Check their order, and look for a word that was misread as a similar one.',
    );
  }
  return phrase;
}

/** A phrase copied from columns arrives as "1 a 7 g 2 b 8 h", so complete numbering wins. */
function wordsInOrder(text: string): string[] {
  const found = [...text.matchAll(/(?:(\d{1,2})[^\p{L}\d]{0,8})?([\p{L}\p{M}]+)/gu)];
  const byNumber = new Map(found.map(([, number, word]) => [Number(number), word]));
  const numbered = found.flatMap((_, index) => byNumber.get(index + 1) ?? []);
  return numbered.length === found.length ? numbered : found.flatMap(([, , word]) => word ?? []);
}

function requireListedWord(word: string, index: number): void {
  if (wordlist.includes(word)) return;
  // The first four letters identify a word of the list.
  const similar = wordlist.find((listed) => listed.startsWith(word.slice(0, 4)));
  const hint = similar === undefined ? '' : ` Did you mean "${similar}"?`;
  throw invalidPhrase(`Word ${index + 1}, ${quote(word)}, is not a recovery word.${hint}`);
}

function invalidPhrase(message: string): LogbookError {
  return new LogbookError('invalid_phrase', message);
}
