import { unlessRefused } from '../../../data/error';
import type { JsonObject } from '../../../data/json';
import { parseJsonObject } from '../../../data/parse-json';
import { trimmedText } from '../../../data/text-file';
import { bodyIfPresent, type Exchange, type Reply } from '../../../network/exchange';

/** The empty text stands for a file that is missing. */
export function textIn(reply: Reply, url: string): string {
  return trimmedText(bodyIfPresent(reply, url) ?? '');
}

export async function readText(exchange: Exchange, url: string): Promise<string> {
  return textIn(await exchange.send(url), url);
}

/** Some hosts answer every unknown address with a web page. */
export function readObject(served: string): JsonObject {
  return unlessRefused(() => parseJsonObject(served)) ?? {};
}

export function isWebPage(file: string | Uint8Array): boolean {
  return (unlessRefused(() => trimmedText(file)) ?? '').startsWith('<');
}
