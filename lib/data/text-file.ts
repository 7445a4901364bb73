import { LogbookError } from './error';
import { MAX_FILE_BYTES, MIB } from './limits';

export const BYTE_ORDER_MARK = '\uFEFF';

export function requireFileSize(bytes: number): void {
  if (bytes > MAX_FILE_BYTES) {
    throw new LogbookError('too_large', `The file is larger than ${MAX_FILE_BYTES / MIB} MiB.`);
  }
}

/**
 * Decodes a file as editors and shells save it. The text starts with a byte-order mark whenever
 * the bytes were anything but plain UTF-8, so that whoever reads it next can warn of that.
 */
export function decodeTextFile(file: string | Uint8Array): string {
  requireFileSize(file.length);
  if (typeof file === 'string') return file;
  if (file[0] === 0x50 && file[1] === 0x4b && file[2] === 0x03) {
    throw new LogbookError(
      'wrong_file',
      'This is a zip archive. Unpack it and use the file inside.',
    );
  }

  const encoding = detectEncoding(file);
  try {
    const text = new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(file);
    return encoding === 'utf-8' || text.startsWith(BYTE_ORDER_MARK) ? text : BYTE_ORDER_MARK + text;
  } catch (cause) {
    const message = 'The file is not UTF-8 or UTF-16 text. Save it as UTF-8, or fetch it again.';
    throw new LogbookError('invalid_encoding', message, { cause });
  }
}

/** For files in which the encoding and the surrounding white space make no difference. */
export function trimmedText(file: string | Uint8Array): string {
  // `trim` counts the byte-order mark as white space.
  return decodeTextFile(file).trim();
}

/** Our files start with an ASCII character, so a zero byte beside it gives UTF-16 away. */
function detectEncoding([first, second]: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

export function utf8Length(text: string): number {
  return new TextEncoder().encode(text).length;
}
