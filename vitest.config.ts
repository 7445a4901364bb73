import { defineConfig } from 'vitest/config';

/** These run first, each in a process of its own. */
const ISOLATED = [
  // It alters a module, and so cannot share that with other files.
  'tests/unit/components/password-rating.test.ts',
  // It leaves the heap large, which slows every later file.
  'tests/unit/resolver/cache/memory.test.ts',
  // They start git thousands of times, which a small process does much faster.
  'tests/unit/wallet/publishing/github{,-builds,-faults,-branch}.test.ts',
  // It is the longest, and would leave the other cores idle if it came last.
  'tests/unit/wallet/random-walk.test.ts',
];

export default defineConfig(({ mode }) => ({
  test: {
    setupFiles: ['tests/support/quick-argon2.ts', 'tests/support/remembered-keys.ts'],
    restoreMocks: true,
    maxWorkers: '100%',
    // Under NODE_ENV=test, didwebvh-ts writes every log that it sees into the working directory.
    env: { NODE_ENV: 'development' },
    projects: [
      { name: 'isolated', include: ISOLATED },
      // Loading and warming up the wallet for each file would add a minute.
      { name: 'shared', include: ['tests/unit/**/*.test.ts'], exclude: ISOLATED, isolate: false },
    ].map((project) => ({
      extends: true,
      test: {
        ...project,
        // A project does not inherit the mode.
        env: { LOGBOOK_LONG: mode === 'long' ? 'yes' : '' },
        testTimeout: mode === 'long' ? 0 : 120_000,
      },
    })),
  },
}));
