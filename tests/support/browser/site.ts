import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { expect } from '@playwright/test';

const PAGE =
  '<!doctype html><title>A site</title><script>window.foundAtStart = "didWallet" in window</script><p>A site</p>';

/** The first has the second prerendered, which calls the wallet at once. */
const PRERENDERING = {
  '/prerenders': `<a href="/prerendered">Next</a>
    <script type="speculationrules">{ "prerender": [{ "urls": ["/prerendered"] }] }</script>`,
  '/prerendered': `<script>
    didWallet.getConnection().then(
      (value) => ({ value, isShown: !document.prerendering }),
      ({ code }) => ({ code }),
    ).then((outcome) => (localStorage.outcome = JSON.stringify(outcome)));
    localStorage.calledWhilePrerendering = document.prerendering;
  </script>`,
};

/**
 * A bare site on loopback, under any number of `.localhost` names. `/strict` allows no script, and
 * `/dist` has the built library.
 */
export async function startSite() {
  /** Sent with every answer. */
  const headers = {};
  const server = createServer(({ url }, response) => {
    if (/^\/dist\/[\w-]+\.js$/.test(url))
      return response
        .writeHead(200, { 'content-type': 'text/javascript' })
        .end(readFileSync(`.${url}`));
    const policy = url === '/strict' ? { 'content-security-policy': "default-src 'none'" } : {};
    response
      .writeHead(200, { 'content-type': 'text/html', ...policy, ...headers })
      .end(PAGE + (PRERENDERING[url] ?? ''));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  return {
    port,
    headers,
    origin: (name = 'shop') => `http://${name}.localhost:${port}`,
    close: () => server.close().closeAllConnections(),
  };
}

/** Makes a call in a page, without waiting for it. `outcome()` gives `{ value }` or `{ code }`. */
export async function startCall({ page }, method, request?) {
  const index = await page.evaluate(
    ([name, json]) => {
      const outcomes = (window.outcomes ??= []);
      const slot = outcomes.push(null) - 1;
      window.didWallet[name](json && JSON.parse(json)).then(
        (value) => (outcomes[slot] = { value }),
        (error) => (outcomes[slot] = { code: error instanceof Error && error.code }),
      );
      return slot;
    },
    [method, JSON.stringify(request)],
  );
  const read = () => page.evaluate((slot) => window.outcomes[slot], index);
  return {
    read,
    async outcome() {
      await expect.poll(read, { intervals: [50] }).not.toBeNull();
      return read();
    },
  };
}

export const callFrom = async (site, method, request?) =>
  (await startCall(site, method, request)).outcome();

/** Makes a call, lets `inspect` look at the window, and clicks `button`. */
export async function answered(browser, site, method, request, button, inspect?) {
  const call = await startCall(site, method, request);
  const window = await browser.nextApproval();
  await inspect?.(window);
  await window.click(button);
  return call.outcome();
}
