// Builds dist/: the library for browsers and for Node, its types, the command line and the demo page.
import { chmod, rm } from 'node:fs/promises';
import { resolve } from 'node:path';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import { build } from 'vite';

/** @type {import('vite').InlineConfig} */
const SHARED = { configFile: false, publicDir: false, logLevel: 'error' };

await rm('dist', { recursive: true, force: true });

await build({
  ...SHARED,
  build: {
    emptyOutDir: false,
    minify: false,
    lib: { entry: 'lib/index.ts', formats: ['es'], fileName: 'index' },
  },
});

await build({
  ...SHARED,
  // With Puppeteer bundled, the package has no dependencies. Only `open` loads that part.
  ssr: { noExternal: true },
  resolve: { alias: { '@digitalbazaar/http-client': resolve('scripts/no-http-client.js') } },
  // The bundler gives `ws` empty stand-ins for its optional native helpers, which it must not call.
  define: { 'process.env.WS_NO_BUFFER_UTIL': 'true', 'process.env.WS_NO_UTF_8_VALIDATE': 'true' },
  build: {
    ssr: true,
    license: { fileName: 'licenses.md' },
    emptyOutDir: false,
    target: 'node20',
    rollupOptions: {
      input: { 'index.node': 'lib/index.ts', cli: 'lib/cli/main.ts' },
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
});
await chmod('dist/cli.js', 0o755);

await build({
  ...SHARED,
  root: 'demo/page',
  build: {
    outDir: '../../dist/demo',
    modulePreload: false,
    rollupOptions: { output: { entryFileNames: 'page.js', assetFileNames: 'page[extname]' } },
  },
});

const types = await rollup({
  input: { index: 'lib/index.ts', page: 'lib/protocol/page-api.ts' },
  plugins: [dts()],
});
await types.write({ dir: 'dist', chunkFileNames: 'types.d.ts' });
