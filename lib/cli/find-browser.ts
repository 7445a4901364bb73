import { existsSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';

export interface InstalledBrowser {
  family: 'chrome' | 'firefox';
  path: string;
}

const PROGRAM_FOLDERS = ['PROGRAMFILES', 'PROGRAMFILES(X86)', 'LOCALAPPDATA'].flatMap(
  (name) => process.env[name] ?? [],
);

const CANDIDATES = {
  chrome: [
    'chromium',
    'chromium-browser',
    'google-chrome',
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    '/Applications/Chromium.app/Contents/MacOS/Chromium',
    ...PROGRAM_FOLDERS.map((folder) => join(folder, 'Google/Chrome/Application/chrome.exe')),
  ],
  firefox: [
    'firefox-esr',
    'firefox',
    '/Applications/Firefox.app/Contents/MacOS/firefox',
    ...PROGRAM_FOLDERS.map((folder) => join(folder, 'Mozilla Firefox/firefox.exe')),
  ],
};

/** `wanted` is `chrome`, `firefox`, a command or a path. Without it, any browser will do. */
export function findBrowser(wanted: string | undefined): InstalledBrowser | undefined {
  const path = candidatesFor(wanted).flatMap(placesOf).find(existsSync);
  if (path === undefined) return undefined;
  return { family: /firefox/i.test(basename(path)) ? 'firefox' : 'chrome', path };
}

function candidatesFor(wanted: string | undefined): string[] {
  if (wanted === undefined) return [...CANDIDATES.chrome, ...CANDIDATES.firefox];
  if (wanted === 'chrome' || wanted === 'chromium') return CANDIDATES.chrome;
  return wanted === 'firefox' ? CANDIDATES.firefox : [wanted];
}

function placesOf(command: string): string[] {
  if (command !== basename(command)) return [command];
  return (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, command));
}
