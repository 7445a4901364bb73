import { Agent } from 'node:https';
import { expect, test, vi } from 'vitest';
import { defaultFetch } from '../../../lib/network/default-fetch.node';

test.each([
  ['64:ff9b::5db8:d822', 'would connect'],
  ['64:ff9b::7f00:1', 'private or reserved'],
  ['64:ff9b::a00:1', 'private or reserved'],
])('behind DNS64, %s is judged by the IPv4 address in it', async (address, message) => {
  // No socket is opened.
  vi.spyOn(Agent.prototype, 'createConnection').mockImplementation(() => {
    throw new Error('would connect');
  });
  await expect(defaultFetch(async () => [address])('https://a.example/')).rejects.toThrow(message);
});
