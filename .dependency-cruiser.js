/** Each row imports only from rows before it, and the folders of one row not from each other. */
const LAYERS = [
  ['data'],
  ['crypto'],
  ['did'],
  ['methods'],
  ['verifier'],
  ['protocol'],
  ['page'],
  ['wallet'],
  ['cli'],
];
const WALLET = [
  ['platform'],
  ['storage'],
  ['wallet.ts'],
  ['keys'],
  ['identities'],
  ['status', 'looks'],
  ['changes', 'signing', 'credentials', 'resolver'],
  ['witnessing'],
  ['publishing', 'sites', 'watch'],
  ['custody'],
  ['api'],
];
const CHANNELS = [['web', 'node']];

const pathOf = (root, names) => `^${root}/(${names.join('|')})(/|$)`;

function oneWay(root, rows) {
  return rows.flatMap((row, index) =>
    row.flatMap((name) => {
      const barred = rows
        .slice(index)
        .flat()
        .filter((other) => other !== name);
      if (barred.length === 0) return [];
      return {
        name: `${name.replace('.ts', '')}-imports-one-way`,
        severity: 'error',
        from: { path: pathOf(root, [name]) },
        to: { path: pathOf(root, barred) },
      };
    }),
  );
}

export default {
  forbidden: [
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    ...oneWay('lib', LAYERS),
    ...oneWay('lib/wallet', WALLET),
    ...oneWay('lib/wallet/publishing', CHANNELS),
    {
      name: 'wallet-folder-has-a-row',
      severity: 'error',
      from: { path: '^lib/wallet/', pathNot: pathOf('lib/wallet', WALLET.flat()) },
      to: {},
    },
    {
      name: 'lib-knows-no-screens',
      severity: 'error',
      from: { path: '^lib/' },
      to: { path: '^(components|entrypoints)/' },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    // Imports of types count too.
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'default'] },
  },
};
