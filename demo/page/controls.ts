import { messageOf } from '../../lib/data/error';
import type { JsonValue } from '../../lib/protocol/page-api';

export function element(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found;
}

/** Runs `work` at each event, and shows what it says or throws in the element's section. */
export function on(event: string, id: string, work: () => Promise<string>): void {
  const show = (tone: string, text: string): void => {
    const output = element(id).closest('section')?.querySelector('output');
    if (output) Object.assign(output, { className: `notice ${tone}`, textContent: text });
  };
  element(id).addEventListener(event, () => {
    show('neutral', 'Waiting…');
    work().then(
      (text) => show('success', text),
      (error: unknown) => show('danger', messageOf(error)),
    );
  });
}

/** Calls the demo's server, and gives one member of its answer. */
/** Gives a reader of the answer's members. */
export async function ask(path: string, body: JsonValue): Promise<(member: string) => string> {
  const response = await fetch(path, { method: 'POST', body: JSON.stringify(body) });
  if (!response.ok) throw new Error(await response.text());
  const answer: unknown = await response.json();
  return (member) => String(new Map<string, unknown>(Object.entries(answer ?? {})).get(member));
}

export async function post(path: string, body: JsonValue, member: string): Promise<string> {
  return (await ask(path, body))(member);
}

export async function base64Of(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

/** Empties the input, so that picking the same file again counts as a change too. */
export function takeFiles(id: string): File[] {
  const input = element(id);
  if (!(input instanceof HTMLInputElement)) return [];
  const files = [...(input.files ?? [])];
  input.value = '';
  return files;
}
