#!/usr/bin/env node
import { version } from '../../package.json';
import { messageOf } from '../data/error';
import { printable, quote } from '../data/printable';
import { EXIT, UsageError, type Command } from './command';
import { resolveCommand } from './resolve-command';
import { verifyCommand } from './verify-command';

const USAGE = `Usage: did-logbook COMMAND

  open [--browser NAME-OR-PATH] [--port PORT] [--data FOLDER]
      Start a browser with the wallet loaded, and the demo site.

  verify FILE [--witness FILE] [--did DID] [--json]
      Check a DID log. did-witness.json is found beside it.

  verify FILE [--at TIME] [--log FILE] [--did DID] [--json] [--no-status] [--context URL=FILE]
         [--gateway URL] [--sidetree-node URL [--sidetree-method NAME]]
      Check a signed document or a token. --at judges it as of a time that you trust, such as
      2026-01-31T12:00:00Z. --log takes the signer's log from a file, and uses no network.

  resolve DID-URL|ADDRESS [--domains] [--json] [--archive FOLDER] [--forget] [--watcher URL]
          [--gateway URL [--thin]] [--sidetree-node URL [--sidetree-method NAME]] [--data FOLDER]
      Resolve a DID or the one at a web address, or follow its query, fragment or path.
      --domains checks its linked domains. --archive keeps its history, and refuses a fork of it.
      --forget drops what was seen of it. --watcher is asked if its host is gone. --thin takes a
      did:webplus gateway's word, and verifies nothing.

  --version
      Print the version of did-logbook.

HTTPS_PROXY and NO_PROXY are honoured. A proxy resolves names itself, so it is then the proxy that
must refuse private addresses.

Exit status: 0 valid, 1 invalid or not found, 2 wrong usage or an unreadable file.`;

const COMMANDS = new Map<string, Command>([
  ['open', async (args) => (await import('./open-command')).openCommand(args)],
  ['verify', verifyCommand],
  ['resolve', resolveCommand],
]);

async function main([name, ...args]: string[]): Promise<number> {
  if (name === 'help' || [name, ...args].some((arg) => arg === '--help' || arg === '-h')) {
    console.log(USAGE);
    return EXIT.valid;
  }
  if (name === '--version') {
    console.log(version);
    return EXIT.valid;
  }
  try {
    const command = COMMANDS.get(name ?? '');
    if (command) return await command(args);
    throw new UsageError(
      name === undefined ? 'Name a command.' : `There is no command ${quote(name)}.`,
    );
  } catch (error) {
    console.error(`did-logbook: ${printable(messageOf(error))}`);
    if (error instanceof UsageError) console.error(`\n${USAGE}`);
    return EXIT.unusable;
  }
}

// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.on('error', () => undefined);
process.exitCode = await main(process.argv.slice(2));
