import { defineConfig } from 'vitest/config';

/** It alters a module, and so cannot share that with other files. */
const ISOLATED = ['tests/unit/components/password-rating.test.ts'];

export default defineConfig(({ mode }) => ({
  test: {
    setupFiles: ['tests/support/quick-argon2.ts', 'tests/support/remembered-keys.ts'],
    restoreMocks: true,
    maxWorkers: '100%',
    testTimeout: 120_000,
    // Under NODE_ENV=test, didwebvh-ts writes every log that it sees into the working directory.
    env: { NODE_ENV: 'development' },
    projects: [
      {
        extends: true,
        // Loading and warming up the wallet for each file would add a minute.
        test: {
          name: 'shared',
          include: ['tests/unit/**/*.test.ts'],
          exclude: ISOLATED,
          isolate: false,
          // A project does not inherit the mode.
          env: { LOGBOOK_LONG: mode === 'long' ? 'yes' : '' },
          testTimeout: mode === 'long' ? 0 : 120_000,
        },
      },
      { extends: true, test: { name: 'isolated', include: ISOLATED } },
    ],
  },
}));
