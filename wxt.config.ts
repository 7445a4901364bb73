import react from '@vitejs/plugin-react';
import { defineConfig } from 'wxt';

/** Secure contexts only. */
const PAGES = ['https://*/*', 'http://localhost/*', 'http://*.localhost/*', 'http://127.0.0.1/*'];

const FIREFOX_SETTINGS = {
  gecko: {
    id: '{6c0b5a4e-7f0d-4c55-9a3e-10b00c1d1d5a}',
    strict_min_version: '140.0',
    data_collection_permissions: { required: ['none'], optional: ['authenticationInfo'] },
  },
};

export default defineConfig({
  imports: false,
  manifestVersion: 3,
  vite: () => ({ plugins: [react()], build: { modulePreload: false } }),
  hooks: {
    // The bundled libraries' licences ask that their notices go with them.
    'vite:build:extendConfig'([first], config) {
      if (first?.type === 'unlisted-script') return;
      const fileName = `licenses/${first?.type === 'background' ? 'worker' : 'screens'}.md`;
      config.build = { ...config.build, license: { fileName } };
    },
    'build:publicAssets'({ config }, files) {
      files.push({ absoluteSrc: `${config.root}/LICENSE`, relativeDest: 'licenses/logbook.txt' });
      for (const name of ['language-common', 'language-en']) {
        const absoluteSrc = `${config.root}/node_modules/@zxcvbn-ts/${name}/NOTICE.md`;
        files.push({ absoluteSrc, relativeDest: `licenses/zxcvbn-${name}.md` });
      }
    },
  },
  manifest: ({ browser }) => ({
    name: 'Logbook',
    description: 'Create and control DIDs that have a verifiable history, and sign in with them.',
    permissions: ['storage', 'alarms', 'unlimitedStorage'],
    optional_permissions: ['notifications'],
    optional_host_permissions: PAGES,
    // Declared by hand: wxt's own wrapper would triple what every page has to load.
    content_scripts: [
      { matches: PAGES, js: ['bridge.js'], run_at: 'document_start' },
      { matches: PAGES, js: ['provider.js'], run_at: 'document_start', world: 'MAIN' },
    ],
    content_security_policy: {
      extension_pages: "script-src 'self'; object-src 'none'; frame-ancestors 'none'",
    },
    ...(browser === 'firefox'
      ? { browser_specific_settings: FIREFOX_SETTINGS }
      : // WebCrypto has had Ed25519 since this version.
        { minimum_chrome_version: '137' }),
  }),
});
