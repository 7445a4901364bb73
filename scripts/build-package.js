// Builds dist/: the library for browsers and for Node, its types, the command line and the demo page.
import { chmod, rm } from 'node:fs/promises';
import { resolve } from 'node:path';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import { build, mergeConfig } from 'vite';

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

/** @type {import('vite').InlineConfig} */
const FOR_NODE = {
  ...SHARED,
  // With Puppeteer bundled, the package has no dependencies. Only `open` loads that part.
  ssr: { noExternal: true },
  resolve: {
    alias: {
      '@digitalbazaar/http-client': resolve('scripts/no-http-client.js'),
      'proxy-agent': resolve('scripts/no-proxy-agent.js'),
    },
  },
  // The bundler gives `ws` empty stand-ins for its optional native helpers, which it must not call.
  define: { 'process.env.WS_NO_BUFFER_UTIL': 'true', 'process.env.WS_NO_UTF_8_VALIDATE': 'true' },
  // Node reads compact ASCII fastest. Names stay, for the sake of stack traces.
  esbuild: { minifyIdentifiers: false, minifySyntax: false, charset: 'ascii' },
  build: {
    minify: 'esbuild',
    ssr: true,
    emptyOutDir: false,
    target: 'node20',
    rollupOptions: {
      output: { chunkFileNames: '[name]-[hash].js', hoistTransitiveImports: false },
    },
  },
};

// Built apart from the command line, the library shares no file with it, and loads only what it uses.
await build(
  mergeConfig(FOR_NODE, {
    // Node prints the line on which an error is thrown. Puppeteer, which edits its own functions'
    // text, must not have its strings broken in this way.
    esbuild: { lineLimit: 120 },
    build: {
      rollupOptions: {
        // Or the entry would also export what its later parts share with it.
        preserveEntrySignatures: 'strict',
        input: { 'index.node': 'lib/index.ts' },
      },
    },
  }),
);

await build(
  mergeConfig(FOR_NODE, {
    build: {
      // The command line uses every package that the library does.
      license: { fileName: 'licenses.md' },
      rollupOptions: { input: { cli: 'lib/cli/main.ts' } },
    },
  }),
);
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
