import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const TASKS = [
  'getting-started',
  'did-web',
  'websites',
  'issuing',
  'colleagues',
  'moving',
  'recovery',
];

const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => ending.test(name))
    .map((name) => join(folder, name));
const read = (path) => readFileSync(path, 'utf8');
const oneLine = (text) => text.replace(/\s+/g, ' ');
const pages = ['README.md', 'SECURITY.md', ...filesIn('docs', /\.md$/)];
const screens = filesIn('components', /\.tsx?$/);

const anchorsOf = (page) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test('every link and picture leads somewhere', () => {
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)]
      .filter(([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test.each(TASKS)('%s starts with steps, whose buttons exist, and a picture', (name) => {
  const [steps, ...pictures] = read(`docs/${name}.md`).split('](pictures/');
  expect([/^1\. /m.test(steps), pictures.length]).toEqual([true, 1]);
  const shown = oneLine(screens.map(read).join());
  // A file's name is filled in as the button is drawn.
  const labels = [...oneLine(steps).matchAll(/"([^"]+)"/g)].map(([, label]) =>
    label.replace(/ \S+\.jsonl$/, ''),
  );
  expect(labels.filter((label) => !shown.includes(label))).toEqual([]);
});

test('the screens and the manual keep to one word for each thing', () => {
  const [words] = read('docs/words.md').split('## Screens');
  const avoided = [...words.matchAll(/\| ([^|]*\w) +\|$/gm)]
    .slice(1)
    .flatMap(([, cell]) => cell.split(', '));
  expect(avoided).toContain('seed phrase');
  const used = [...pages.filter((page) => page !== 'docs/words.md'), ...screens].flatMap((path) =>
    avoided
      .filter((word) => new RegExp(`\\b${word}s?\\b`).test(oneLine(read(path))))
      .map((word) => `${path}: ${word}`),
  );
  expect(used).toEqual([]);
});
