// A new process that imports the built library, makes the calls on its input, and prints what it
// has loaded. Any address serves `log`.
import { readFileSync } from 'node:fs';

const { calls, log } = JSON.parse(readFileSync(0, 'utf8'));
const library = await import('../../dist/index.node.js');
const fetch = async () => new Response(log);
const results = [];
for (const [name, input, options] of calls)
  results.push(await library[name](input, { ...options, fetch }));

// A debugger is told of every script so far, and those of Node itself are among them.
const session = new (await import('node:inspector')).Session();
const scripts = [];
session.connect();
session.on('Debugger.scriptParsed', ({ params }) => scripts.push(params.url));
session.post('Debugger.enable');
console.log(JSON.stringify({ exports: Object.keys(library), results, scripts }));
