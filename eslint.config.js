import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const EXTENSION_PACKAGES = ['@wxt-dev/*', 'wxt', 'wxt/*', 'idb', 'react', 'react-*', 'zustand'];

const restrictImports = (files, ...patterns) => ({
  files,
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  { ignores: ['.output', '.wxt', 'dist', 'test-results'] },
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['{lib,components,entrypoints,demo}/**/*.{ts,tsx}'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/consistent-type-assertions': ['error', { assertionStyle: 'never' }],
      '@typescript-eslint/consistent-type-imports': ['error', { fixStyle: 'inline-type-imports' }],
      '@typescript-eslint/no-import-type-side-effects': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
      'max-lines': ['error', 260],
    },
  },
  // The order of the folders is in .dependency-cruiser.js.
  restrictImports(
    ['lib/{data,crypto,did,methods,network,credentials,resolver,verifier,lookup}/**'],
    {
      group: EXTENSION_PACKAGES,
      message: 'This layer also runs outside the extension.',
    },
  ),
  restrictImports(['components/**', 'entrypoints/{popup,wallet,approval}/**'], {
    regex: '/lib/(crypto|methods|network|resolver|verifier|lookup|wallet|cli)/',
    allowTypeImports: true,
    message: 'Screens reach the wallet only through lib/protocol.',
  }),
  {
    files: ['components/**', 'lib/wallet/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'Literal[value=/^(did:(webvh|webplus|tdw|webnext|ion)[\\w:.]*|sidetree)$/]',
          message: "Ask the method's capabilities, not its name.",
        },
        {
          selector:
            "MemberExpression[property.name='ledger'], BinaryExpression > MemberExpression[property.name='medium']",
          message:
            'Let the method, the channel, the draft rules or the key numbering carry the difference.',
        },
      ],
    },
  },
  // A module's declaration cannot have an import statement with a relative path.
  { files: ['**/*.d.ts'], rules: { '@typescript-eslint/consistent-type-imports': 'off' } },
  { files: ['components/**'], extends: [reactHooks.configs.flat.recommended] },
  // Playwright reads a fixture's needs from its parameter, even when there are none.
  { files: ['tests/**'], rules: { 'no-empty-pattern': 'off' } },
);
