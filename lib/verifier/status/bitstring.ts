// The bits of a status list: compressed, in base64url.
import { fromAnyBase64 } from '../../crypto/encoding';
import { LogbookError } from '../../data/error';
import { MIB } from '../../data/limits';

export const MAX_BITSTRING_BYTES = 16 * MIB;

/** A browser inflates each piece whole, to as much as a thousand times its size. */
const PIECE_BYTES = 1024;

/** `spend` hears of each piece, and may refuse it by throwing a coded error. */
export async function unpackBitstring(
  base64: string,
  format: 'gzip' | 'deflate',
  spend: (bytes: number) => void,
): Promise<Uint8Array> {
  const packed = fromAnyBase64(base64);
  if (!packed) throw malformed('is not base64url');
  let offset = 0;
  const reader = new ReadableStream<BufferSource>({
    pull(controller): void {
      if (offset >= packed.length) controller.close();
      else controller.enqueue(packed.slice(offset, (offset += PIECE_BYTES)));
    },
  })
    .pipeThrough(new DecompressionStream(format))
    .getReader();

  const pieces: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  try {
    for (let read = await reader.read(); !read.done; read = await reader.read()) {
      if ((size += read.value.length) > MAX_BITSTRING_BYTES)
        throw new LogbookError('too_large', `It unpacks to over ${MAX_BITSTRING_BYTES / MIB} MiB.`);
      spend(read.value.length);
      pieces.push(read.value);
    }
  } catch (cause) {
    void reader.cancel().catch(() => undefined);
    throw cause instanceof LogbookError
      ? cause
      : malformed(`is not ${format === 'gzip' ? format : 'zlib'}`);
  }
  return new Uint8Array(await new Blob(pieces).arrayBuffer());
}

function malformed(fault: string): LogbookError {
  return new LogbookError('invalid_status', `Its list of bits ${fault}.`);
}
