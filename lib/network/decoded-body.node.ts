import { pipeline, Transform, type Readable } from 'node:stream';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import { LogbookError } from '../data/error';
import { MAX_FETCH_BYTES, MIB } from '../data/limits';

export const ACCEPTED_ENCODINGS = 'gzip, br';

const MAX_CODINGS = 2;
const DECODERS = new Map<string, () => Transform>([
  ['gzip', createUnzip],
  ['x-gzip', createUnzip],
  ['deflate', createUnzip],
  ['br', createBrotliDecompress],
]);

/** In the order of decoding. Like a browser, it ignores a header that names anything else. */
export function decodersFor(contentEncoding = ''): (() => Transform)[] {
  const codings = contentEncoding
    .toLowerCase()
    .split(/[\s,]+/)
    .filter((coding) => coding !== '' && coding !== 'identity');
  const decoders = codings.toReversed().flatMap((coding) => DECODERS.get(coding) ?? []);
  return decoders.length === codings.length && codings.length <= MAX_CODINGS ? decoders : [];
}

/** Every stage is bounded, since a small body can unpack to a huge one, and a huge one to nothing. */
export function decodedBody(body: Readable, decoders: (() => Transform)[], url: URL): Readable {
  const last = bounded(url);
  // A failure of any stage destroys the last one with it, and so reaches the reader.
  pipeline(
    [body, ...decoders.flatMap((decoder) => [bounded(url), decoder()]), last],
    () => undefined,
  );
  return last;
}

function bounded({ href }: URL): Transform {
  let bytes = 0;
  return new Transform({
    transform(chunk: Uint8Array, _encoding, done) {
      bytes += chunk.length;
      if (bytes <= MAX_FETCH_BYTES) done(null, chunk);
      else
        done(new LogbookError('too_large', `${href} is larger than ${MAX_FETCH_BYTES / MIB} MiB.`));
    },
  });
}
