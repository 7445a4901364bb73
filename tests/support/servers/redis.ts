import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { freePort } from '../browser/nginx';

export async function startRedis(folder) {
  const port = await freePort();
  const options = ['--port', port, '--bind', '127.0.0.1', '--dir', folder, '--save', ''];
  const child = spawn(process.env.LOGBOOK_REDIS ?? '/usr/bin/redis-server', options);
  const exited = once(child, 'exit');
  await new Promise((ready, fail) => {
    child.stdout.on('data', (text) => String(text).includes('Ready to accept') && ready());
    exited.then(() => fail(new Error('Redis did not start.')), fail);
  });
  return { url: `redis://127.0.0.1:${port}`, stop: () => (child.kill(), exited) };
}
