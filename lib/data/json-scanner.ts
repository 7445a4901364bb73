import { LogbookError } from './error';
import { MAX_DEPTH } from './limits';

export interface Extent {
  /** Just past the closing bracket, or the end of the text if the value never closes. */
  end: number;
  closed: boolean;
  /** How many object members the text spells out, repeated names included. */
  members: number;
}

/** Finds where the first object or array from `start` ends, without building it. */
export function scanJson(text: string, start: number): Extent {
  let depth = 0;
  let members = 0;
  for (let index = start; index < text.length; index++) {
    const character = text[index];
    if (character === '"') {
      index = closingQuote(text, index);
    } else if (character === ':') {
      members++;
    } else if (character === '{' || character === '[') {
      if (++depth > MAX_DEPTH) {
        throw new LogbookError(
          'too_deep',
          `The JSON is nested more than ${MAX_DEPTH} levels deep.`,
        );
      }
    } else if ((character === '}' || character === ']') && --depth === 0) {
      return { end: index + 1, closed: true, members };
    }
  }
  return { end: text.length, closed: false, members };
}

function closingQuote(text: string, opening: number): number {
  let quote = text.indexOf('"', opening + 1);
  while (quote !== -1 && isEscaped(text, quote)) quote = text.indexOf('"', quote + 1);
  return quote === -1 ? text.length : quote;
}

function isEscaped(text: string, index: number): boolean {
  let backslashes = 0;
  while (text[index - backslashes - 1] === '\\') backslashes++;
  return backslashes % 2 === 1;
}
