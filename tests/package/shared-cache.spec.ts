import { fork } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from '../support/browser/fixtures';
import { bob, carol, dave } from '../support/forge';
import { startRedis } from '../support/servers/redis';
import { forkOf, logOf, signInBy } from '../support/rotated-did';

test('processes that share a Redis refuse a rollback and a fork, and outlast its end', async ({
  folder,
}) => {
  const redis = await startRedis(folder);
  const children = [];
  function startSite() {
    const child = fork('tests/support/site-process.js', [redis.url], { execArgv: [] });
    children.push(child);
    return async (log, key) => {
      const [signIn, expected] = await signInBy(key);
      child.send({ log, signIn, expected });
      return (await once(child, 'message'))[0];
    };
  }
  try {
    const [first, second] = [startSite(), startSite()];
    expect(await second(logOf(1), bob)).toBe('ok');
    expect(await first(logOf(2), carol)).toBe('ok');
    expect(await second(logOf(1), bob)).toBe('invalid_signature');
    const restarted = startSite();
    expect(await restarted(forkOf(3), bob)).toBe('history_conflict');
    expect(await restarted(logOf(2), carol)).toBe('ok');

    await redis.stop();
    expect(await Promise.all([first(logOf(3), dave), second(logOf(1), bob)])).toEqual([
      'ok storage_failed',
      'invalid_signature',
    ]);
  } finally {
    for (const child of children) child.kill();
    await redis.stop();
  }
});
