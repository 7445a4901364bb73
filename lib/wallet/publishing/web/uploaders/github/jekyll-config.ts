// Which names a site's Jekyll settings include, and how its owner can add one.
import * as v from 'valibot';
import { printable } from '../../../../../data/printable';
import { yamlIn } from './yaml';

export interface JekyllConfig {
  name: string;
  text: string;
}

/** A longer list is not repeated in a message. */
const MAX_ADVICE_LENGTH = 2000;

const settingsSchema = v.nullish(
  v.object({
    include: v.nullish(
      v.union([
        v.array(v.union([v.string(), v.number(), v.boolean(), v.null()])),
        // Jekyll 3, which Pages runs, splits a string at its commas.
        v.pipe(
          v.string(),
          v.transform((text) => text.split(',').map((entry) => entry.trim())),
        ),
      ]),
    ),
  }),
);

/** `none` where there is no `include`. Of two, Jekyll takes only the last. */
function includeOf(config: JekyllConfig): unknown[] | 'none' | 'unreadable' {
  const settings = yamlIn(isToml(config) ? tomlIncludeAsYaml(config.text) : config.text);
  const read = v.safeParse(settingsSchema, settings);
  if (settings === undefined || !read.success) return 'unreadable';
  const include = read.output?.include;
  return include === undefined ? 'none' : (include ?? []);
}

function isToml({ name }: JekyllConfig): boolean {
  return name.endsWith('.toml');
}

/** A list of strings is spelled alike in both. What follows a table's header is that table's. */
function tomlIncludeAsYaml(text: string): string {
  const [top = ''] = text.split(/^[ \t]*\[/m);
  const list = /^[ \t]*include[ \t]*=[ \t]*(\[[^\]]*\]?)/m.exec(top)?.[1];
  return list === undefined ? '' : `{ include: ${list} }`;
}

/** Those of these file and folder names that the settings do not include. */
export function namesHiddenBy(config: JekyllConfig, names: string[]): string[] {
  const include = includeOf(config);
  if (include === 'none') return names;
  // Jekyll may read what Logbook cannot, so there a mention is taken on trust.
  if (include === 'unreadable') return names.filter((name) => !config.text.includes(name));
  const entries = include.filter((entry) => typeof entry === 'string');
  return names.filter((name) => !entries.some((entry) => includes(entry, name)));
}

/** Jekyll takes an entry as a prefix and as a glob. A file in a folder does not bring the folder. */
function includes(entry: string, name: string): boolean {
  const pattern = entry.replace(/^\//, '');
  return `${name}/`.startsWith(pattern) || matchesGlob(pattern, name);
}

/** With `*` and `?`. A regular expression could take exponential time over many stars. */
function matchesGlob(pattern: string, name: string): boolean {
  let ends = [0];
  for (const sign of pattern) {
    const [first] = ends;
    if (first === undefined) return false;
    ends =
      sign === '*'
        ? Array.from({ length: name.length - first + 1 }, (_, index) => first + index)
        : ends
            .filter((at) => at < name.length && ['?', name[at]].includes(sign))
            .map((at) => at + 1);
  }
  return ends.includes(name.length);
}

export function includeLine(entries: unknown[]): string {
  return `include: ${JSON.stringify(entries)}`;
}

/** Never a second `include`, which would drop the site's own entries. */
export function includeAdvice(config: JekyllConfig, names: string[]): string {
  const include = includeOf(config);
  const entries = Array.isArray(include) ? [...include, ...names] : names;
  const line = isToml(config) ? `include = ${JSON.stringify(entries)}` : includeLine(entries);
  if (include === 'unreadable' || line.length > MAX_ADVICE_LENGTH)
    return `In ${config.name}, add ${JSON.stringify(names)} to the "include" list, and keep what the list has. Start such a list only if there is none: a second one replaces the first.`;
  return printable(
    include === 'none'
      ? `Add the line ${line} at the top of ${config.name}, below "---" if it starts with that.`
      : `In ${config.name}, replace every "include" setting and its list with the one line ${line}, which keeps your entries. Do not add a second one, since Jekyll reads only the last.`,
  );
}
