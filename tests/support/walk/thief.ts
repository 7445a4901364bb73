// Someone with a copy of the owner's unlocked wallet, who can write to the host.
import { asLog, keyNamed } from '../forge';
import { THIRD_PHRASE } from '../secrets';
import { isRefusal } from './browser';
import { contentsOf, entriesIn, has, signingKeysOf, witnessFileFor } from './logs';
import { LOG, WITNESS_FILE } from './site';

/** By what the story calls them. Each is given a number that is never reused, and the last entry. */
export const DEEDS = {
  'adds a service': (serial) => ({
    type: 'addService',
    name: `planted-${serial}`,
    serviceType: 'Inbox',
    endpoint: 'https://thief.example/inbox',
  }),
  'adds a key': (serial) => ({
    type: 'addOutsideKey',
    publicKey: keyNamed(`thief ${serial}`).multikey,
    relationships: ['authentication', 'assertionMethod'],
  }),
  'adds an update key': (serial) => ({
    type: 'addUpdateKey',
    publicKey: keyNamed(`thief ${serial}`).multikey,
  }),
  'ends pre-rotation': () => ({ type: 'setPreRotation', on: false }),
  'revokes a signing key': (_, entry) => ({
    type: 'removeKey',
    id: entry.state.id + (signingKeysOf(entry)[0] ?? '#none'),
  }),
  rotates: () => ({ type: 'rotateKeys' }),
  'moves the update key to his own paper': () => ({ type: 'setPaperPhrase', phrase: THIRD_PHRASE }),
  deactivates: () => ({ type: 'deactivate' }),
};

export function steal(world, seat) {
  return world.happen(`The thief copies the wallet of ${seat.name}`, async () => {
    await seat.browser.unlock();
    world.loot = await seat.browser.copy();
    world.loot.connect(() => Promise.reject(new TypeError('Failed to fetch')));
  });
}

/** Signs an entry on the host's log, less its last `cut` entries, and uploads the result. */
export async function strike(world, site, deed, cut) {
  const { account } = world;
  const hosted = entriesIn(site.log);
  const base = hosted.slice(0, Math.max(1, hosted.length - cut));
  if (base.length === 0) return;
  if (!world.loot) await steal(world, world.seats[0]);
  const log = await signOn(world, base, DEEDS[deed](world.story.length, base.at(-1)));
  if (!log || has(hosted, log.at(-1))) return;

  const entry = log.at(-1);
  const where =
    base.length < hosted.length ? `a fork at entry ${log.length}` : `entry ${log.length}`;
  await world.happen(`The thief ${deed}, in ${where}, at ${site.address}`, () => {
    account.byThief.add(entry.versionId);
    if (deed === 'rotates') account.rotations.add(entry.versionId);
    const known = contentsOf(base.at(-1));
    for (const content of contentsOf(entry))
      if (!known.includes(content)) account.planted.set(content, entry.versionId);
    site.upload({ [LOG]: asLog(log), [WITNESS_FILE]: witnessFileFor(log) }, 'thief');
  });
}

/** Gives nothing where his keys no longer fit. */
async function signOn({ loot, time }, base, edit) {
  const browser = await loot.copy();
  // No browser's clock is ever this far off a whole minute, so his entry is never also the owner's.
  browser.setClock(time + 30_000);
  await browser.unlock();
  try {
    await browser.removeDid();
    await browser.importLog(base);
    await browser.sign(await browser.review([edit], { overridesLeftPhrase: true }));
  } catch (error) {
    if (isRefusal(error)) return undefined;
    throw error;
  }
  return (await browser.read()).written;
}
