import { codedError, LogbookError, type Problem } from '../data/error';
import type { Format } from '../did/log/version';
import { readHistory, requireDid, requireHead, type History } from './history/history';

export type Verdict =
  | {
      valid: true;
      format: Format;
      did: string;
      versionId: string;
      versions: number;
      deactivated: boolean;
      warnings: Problem[];
    }
  | { valid: false; format?: Format; error: Problem; warnings: Problem[] };

export interface HistoryOptions {
  /** The content of `did-witness.json`, for a log that names witnesses. */
  witnessFile?: string | Uint8Array;
  /** The DID that the log must belong to. */
  did?: string;
}

/** Checks a whole log, with no network. Bad input is reported in the verdict, never thrown. */
export async function verifyHistory(
  log: string | Uint8Array,
  { witnessFile, did }: HistoryOptions = {},
): Promise<Verdict> {
  try {
    const witnessSource = (): string | Uint8Array | undefined =>
      witnessFile === undefined ? undefined : requireFileContent(witnessFile);
    return verdictOn(await readHistory(requireFileContent(log), witnessSource, Date.now()), did);
  } catch (error) {
    return { valid: false, error: codedError(error).toProblem(), warnings: [] };
  }
}

function verdictOn(history: History, did?: string): Verdict {
  const { versions, warnings } = history;
  try {
    const { format, document, versionId, versionLabel, number, deactivated } = requireHead(history);
    if (did !== undefined) requireDid(history, did);
    return {
      valid: true,
      format,
      did: document.id,
      versionId: versionLabel ?? versionId,
      versions: number,
      deactivated,
      warnings,
    };
  } catch (error) {
    const format = versions.at(-1)?.format;
    return {
      valid: false,
      ...(format && { format }),
      error: codedError(error).toProblem(),
      warnings,
    };
  }
}

/** Callers in plain JavaScript tend to pass parsed JSON. */
function requireFileContent(file: unknown): string | Uint8Array {
  if (typeof file === 'string') return file;
  if (ArrayBuffer.isView(file))
    return new Uint8Array(file.buffer, file.byteOffset, file.byteLength);
  throw new LogbookError('wrong_file', "Pass the file's content, as a string or a Uint8Array.");
}
