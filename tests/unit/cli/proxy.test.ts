import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { fetchByEnvironment } from '../../../lib/cli/proxy';

afterEach(() => void vi.unstubAllEnvs());

/** It refuses every tunnel, so nothing leaves this computer. */
async function startProxy() {
  const tunnels = [];
  const server = createServer((_, response) => response.end('direct')).on(
    'connect',
    ({ url }, socket) => {
      tunnels.push(url);
      socket.end('HTTP/1.1 403 Forbidden\r\ncontent-length: 0\r\n\r\n');
    },
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const { port } = server.address();
  for (const name of ['https_proxy', 'no_proxy', 'npm_config_https_proxy', 'npm_config_no_proxy'])
    vi.stubEnv(name, '');
  vi.stubEnv('HTTPS_PROXY', `http://127.0.0.1:${port}`);
  vi.stubEnv('HTTP_PROXY', `http://127.0.0.1:${port}`);
  vi.stubEnv('NO_PROXY', '.inside.example');
  return { tunnels, port };
}

const toLoopback = async () => ['127.0.0.1'];

test('goes through HTTPS_PROXY, and says once what that means', async () => {
  const [{ tunnels }, notes] = [await startProxy(), vi.spyOn(console, 'error').mockReturnValue()];
  const send = fetchByEnvironment(toLoopback);
  for (const host of ['a.example', 'b.example'])
    expect((await send(`https://${host}/`)).status).toBe(403);
  expect(tunnels).toEqual(['a.example:443', 'b.example:443']);
  expect(notes.mock.calls).toEqual([[expect.stringContaining('private address')]]);
});

test('a host in NO_PROXY is vetted as ever, and one under .localhost is asked directly', async () => {
  const { tunnels, port } = await startProxy();
  const send = fetchByEnvironment(toLoopback);
  await expect(send('https://a.inside.example/')).rejects.toMatchObject({
    code: 'address_refused',
  });
  expect(await (await send(`http://a.localhost:${port}/`)).text()).toBe('direct');
  expect(tunnels).toEqual([]);
});
