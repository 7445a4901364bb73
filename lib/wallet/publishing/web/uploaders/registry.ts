import { LogbookError } from '../../../../data/error';
import { quote } from '../../../../data/printable';
import { isSuccess, type Exchange } from '../../../../network/exchange';
import type { PlannedFile } from '../planned-file';
import type { UploadTarget } from './upload-targets';
import type { Upload, Uploader } from './uploader';

/** A registry holds the log and nothing else. */
export function registryUploader(target: UploadTarget, exchange: () => Exchange): Uploader {
  return {
    async upload(upload) {
      const logFile = upload.files.find(({ role }) => role === 'log');
      if (logFile) await sendToRegistry(exchange(), target, logFile, upload);
    },
  };
}

/** One entry in each request, with no line end: POST for the first, PUT for the rest. */
async function sendToRegistry(
  exchange: Exchange,
  { url: root, password }: UploadTarget,
  { path }: PlannedFile,
  { log, hosted, sending }: Upload,
): Promise<void> {
  const url = root + path.map(encodeURIComponent).join('/');
  const headers: Record<string, string> = password === '' ? {} : { 'x-api-key': password };
  for (const [index, { text }] of [...log.entries()].slice(hosted)) {
    await sending(index + 1, async () => {
      const { status, body } = await exchange.send(url, {
        method: index === 0 ? 'POST' : 'PUT',
        headers,
        body: text,
      });
      if (isSuccess(status)) return;
      const reason =
        status === 401
          ? 'Check the API key.'
          : quote(new TextDecoder().decode(body.subarray(0, 200)));
      throw new LogbookError(
        'http_error',
        `The registry refused entry ${index + 1} (HTTP ${status}). ${reason}`,
      );
    });
  }
}
