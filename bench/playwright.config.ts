import { defineConfig } from '@playwright/test';

export default defineConfig({
  testMatch: '*.bench.ts',
  workers: 1,
  timeout: 900_000,
  reporter: 'dot',
  outputDir: '../test-results',
});
