import type { JsonValue } from './json';

/** Characters that take no room, change the reading order or break the line. */
export const HIDDEN_CHARACTER =
  /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}\u2800]/gu;

const MAX_QUOTED_LENGTH = 120;

export function codePointOf(character: string): string {
  const hex = (character.codePointAt(0) ?? 0).toString(16).toUpperCase();
  return `U+${hex.padStart(4, '0')}`;
}

export function hasHiddenCharacters(text: string): boolean {
  return text.search(HIDDEN_CHARACTER) !== -1;
}

/** Spells out hidden characters, so that outside text cannot steer a terminal or a sentence. */
export function printable(text: string): string {
  return text.replace(HIDDEN_CHARACTER, (character) => `⟨${codePointOf(character)}⟩`);
}

/**
 * Outside input as it may appear in a message: quoted, printable and short. It takes no `undefined`,
 * because a missing value needs a sentence of its own.
 */
export function quote(value: string | number | boolean | object | null): string {
  const written = typeof value === 'object' ? JSON.stringify(value) : String(value);
  const text = typeof value === 'string' ? `"${written}"` : written;
  return printable(text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text);
}

/** The sentence for a member that is wrong or missing. */
export function mustBe(member: string, wanted: string, found: JsonValue | undefined): string {
  return found === undefined
    ? `${member} is missing. It must be ${wanted}.`
    : `${member} must be ${wanted}, not ${quote(found)}.`;
}

/** The sentence for something signed that names another audience, or none. */
export function notMeantFor(subject: string, wanted: string, found: JsonValue | undefined): string {
  return found === undefined
    ? `${subject} does not say that it is for ${quote(wanted)}.`
    : `${subject} is for ${quote(found)}, not for ${quote(wanted)}.`;
}

export function shortenMiddle(text: string, keep = 8): string {
  return text.length <= 2 * keep + 1 ? text : `${text.slice(0, keep)}…${text.slice(-keep)}`;
}

export function count(amount: number, one: string, many = `${one}s`): string {
  return `${amount.toLocaleString('en')} ${amount === 1 ? one : many}`;
}

/** "a, b, and c" */
export function listed(items: string[]): string {
  return new Intl.ListFormat('en').format(items);
}
