// The files that an issuer hands out: one for each holder, and a table of whose is which.
import { HIDDEN_CHARACTER } from '../../data/printable';
import { writeSpreadsheet } from './spreadsheet';

export interface HolderFile {
  /** Its row in the issuer's table. */
  row: number;
  holder: string;
  email: string;
  title: string;
  /** JSON, or a token. */
  text: string;
}

/** A name is kept to letters and digits, so that it is never a path, a device or a command. */
export function fileNameOf({ row, holder, text }: HolderFile): string {
  const words = holder.normalize('NFC').match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  const whole = [row, ...words].join('-').replace(HIDDEN_CHARACTER, '');
  const name = Array.from(whole).slice(0, 60).join('');
  return `${name}.${text.startsWith('{') ? 'json' : 'jwt'}`;
}

export function holderTableOf(files: HolderFile[]): string {
  return writeSpreadsheet([
    ['File', 'Holder', 'Email', 'Title'],
    ...files.map((file) => [fileNameOf(file), file.holder, file.email, file.title]),
  ]);
}
