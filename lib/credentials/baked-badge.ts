// An Open Badge can be baked into its picture: as a text chunk of a PNG, or an element of an SVG.
import { base64 } from '@scure/base';
import { fromAnyBase64 } from '../crypto/encoding';
import { LogbookError, unlessRefused } from '../data/error';
import { isString } from '../data/json';
import { trimmedText } from '../data/text-file';

const PNG_SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
/** Screens pass files on as text. */
const PNG_URL = 'data:image/png;base64,';
const XML_ENTITIES = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));

export function isPng(file: Uint8Array): boolean {
  return PNG_SIGNATURE.every((byte, index) => file[index] === byte);
}

export function pngAsText(file: Uint8Array): string {
  return PNG_URL + base64.encode(file);
}

export function isBaked(file: string | Uint8Array): boolean {
  if (!isString(file) && isPng(file)) return true;
  const text = unlessRefused(() => trimmedText(file)) ?? '';
  return text.startsWith(PNG_URL) || isSvg(text);
}

/** The credential's text. Any file that is no picture is given back as it is. */
export function unbaked(file: string | Uint8Array): string | Uint8Array {
  if (!isString(file) && isPng(file)) return onlyOf(chunksIn(file));
  const text = trimmedText(file);
  if (text.startsWith(PNG_URL))
    return onlyOf(chunksIn(fromAnyBase64(text.slice(PNG_URL.length)) ?? new Uint8Array()));
  return isSvg(text) ? onlyOf(elementsIn(text)) : file;
}

function isSvg(text: string): boolean {
  const start = text.slice(0, 4096);
  return start.startsWith('<') && /<svg[\s>]/.test(start) && !/<html[\s>]/i.test(start);
}

function onlyOf<Found>([first, another]: Iterable<Found>): Found {
  if (first !== undefined && another === undefined) return first;
  throw new LogbookError(
    'wrong_file',
    first === undefined
      ? 'This picture has no Open Badge 3 baked into it. A screenshot or a resized copy loses that, so use the original file.'
      : 'This picture has several credentials baked into it, and another reader could take a different one.',
  );
}

function* chunksIn(png: Uint8Array): Generator<Uint8Array> {
  const view = new DataView(png.buffer, png.byteOffset, png.byteLength);
  const textAt = (start: number, length: number): string =>
    String.fromCharCode(...png.subarray(start, start + length));
  const start = 'iTXtopenbadgecredential\0';
  // A chunk is its length, its type, its data and a checksum.
  for (let at = PNG_SIGNATURE.length; at + 12 <= png.length; at += 12 + view.getUint32(at)) {
    if (textAt(at + 4, start.length) !== start) continue;
    const data = png.subarray(at + 4 + start.length, at + 8 + view.getUint32(at));
    if (data[0] !== 0)
      throw new LogbookError(
        'unsupported_feature',
        'The badge in this picture is compressed, which Open Badges does not allow.',
      );
    // Two flags, then a language and a translated keyword, each ended by a zero.
    yield data.subarray(data.indexOf(0, data.indexOf(0, 2) + 1) + 1);
  }
}

/** Workers have no XML parser, and a signature is checked on whatever is found. */
function* elementsIn(svg: string): Generator<string> {
  for (const after of withoutComments(svg)
    .split(/<openbadges:credential(?=[\s/>])/, 3)
    .slice(1)) {
    const [tag = '', content] = [after.split('>', 1)[0], after.slice(after.indexOf('>') + 1)];
    const token = /\sverify\s*=\s*["']([\w.~-]+)["']/.exec(tag)?.[1];
    const [text = ''] = content.split('</openbadges:credential', 1).map((part) => part.trim());
    if (token !== undefined) yield token;
    else if (text.startsWith('<![CDATA[')) yield text.replaceAll(']]><![CDATA[', '').slice(9, -3);
    else
      yield text.replace(/&(#?\w{1,8});/g, (entity, name: string) => characterOf(name) ?? entity);
  }
}

function withoutComments(svg: string): string {
  return svg.replace(/<!\[CDATA\[[^]*?(?:\]\]>|$)|<!--[^]*?(?:-->|$)/g, (part) =>
    part.startsWith('<!--') ? '' : part,
  );
}

function characterOf(entity: string): string | undefined {
  const code = entity.startsWith('#') ? Number(`0${entity.slice(1)}`) : NaN;
  return code <= 0x10ffff ? String.fromCodePoint(code) : XML_ENTITIES.get(entity);
}
