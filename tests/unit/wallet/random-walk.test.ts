// The wallet's promises, held after every step of random walks. A failure names the rule that was
// broken, and tells the shortest story that was found for it.
import fc from 'fast-check';
import { beforeEach, expect, test, vi } from 'vitest';
import { THEMES, walk, walksWith } from '../../support/walk/walks';

const { LOGBOOK_WALK_SEED, LOGBOOK_WALK_MINUTES = 10 } = process.env;
const IS_LONG = Boolean(process.env.LOGBOOK_LONG);
const WALKS_PER_SEED = 8;
/** Shrinking a failure takes far longer than passing. */
const TIMEOUT_MS = IS_LONG ? 0 : 600_000;

const themes = Object.keys(THEMES);
const budget = IS_LONG ? (Number(LOGBOOK_WALK_MINUTES) * 60_000) / themes.length : 0;

// The watch spreads its rounds at random, and a seed must give the same walk each time.
beforeEach(() => void vi.spyOn(Math, 'random').mockReturnValue(0.5));

test.each(themes)(
  'keeps its promises through walks about %s',
  async (theme) => {
    const property = fc.asyncProperty(walksWith(THEMES[theme]), async (steps) => {
      await walk(steps);
    });
    const deadline = Date.now() + budget;
    let seed = Number(LOGBOOK_WALK_SEED ?? (IS_LONG ? Date.now() % 2 ** 30 : 20261224));
    do {
      const outcome = await fc.check(property, { seed, numRuns: WALKS_PER_SEED, unbiased: true });
      const replay = `Replay with LOGBOOK_WALK_SEED=${seed++}`;
      expect(outcome.errorInstance?.stack, replay).toBeUndefined();
    } while (Date.now() < deadline);
  },
  TIMEOUT_MS,
);
