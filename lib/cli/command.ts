import { parseArgs, type ParseArgsConfig } from 'node:util';
import { messageOf, type Problem } from '../data/error';
import { printable } from '../data/printable';

export const EXIT = { valid: 0, invalid: 1, unusable: 2 };

/** Takes the arguments after its name, and gives the exit status. */
export type Command = (args: string[]) => Promise<number>;

export class UsageError extends Error {}

type Parsed<Options extends ParseArgsConfig['options']> = ReturnType<
  typeof parseArgs<{ options: Options; allowPositionals: true }>
>;

/** `operands` names what must stand beside the options, such as `FILE`. */
export function readArguments<const Options extends ParseArgsConfig['options']>(
  args: string[],
  options: Options,
  operands: string[],
): Parsed<Options> {
  try {
    const parsed = parseArgs({ args, options, allowPositionals: true });
    if (parsed.positionals.length === operands.length) return parsed;
  } catch (cause) {
    throw new UsageError(messageOf(cause), { cause });
  }
  throw new UsageError(
    operands.length === 0
      ? 'This command takes only options.'
      : `Give one ${operands.join(' and one ')}.`,
  );
}

export function printJson(value: unknown): void {
  // JSON leaves some characters that steer a terminal unescaped.
  const escape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  console.log(
    JSON.stringify(value, null, 2).replace(/[\u007f-\u009f\u202a-\u202e\u2066-\u2069]/g, escape),
  );
}

export function printProblem(heading: string, { code, message }: Problem): void {
  console.error(`${heading}: ${printable(message)} [${code}]`);
}
