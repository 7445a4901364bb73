import { defineConfig } from '@playwright/test';

export default defineConfig({
  testMatch: '*.pictures.ts',
  timeout: 600_000,
  expect: { timeout: 20_000 },
  reporter: 'dot',
  outputDir: '../../test-results',
});
