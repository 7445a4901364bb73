export const median = (values) =>
  values.toSorted((left, right) => left - right)[values.length >> 1];

/** Median milliseconds of each contender. They take turns, so that a busy moment hits all alike. */
export async function race(contenders, rounds) {
  const times = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  // The first round warms up.
  for (let round = 0; round <= rounds; round++) {
    for (const [name, work] of Object.entries(contenders)) {
      const started = performance.now();
      await work();
      if (round > 0) times[name].push(performance.now() - started);
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, values]) => [name, median(values)]));
}
