/**
 * By folder, its rows. Each row imports only from rows before it, and the members of one row not from
 * each other. docs/architecture.md says what each is for.
 */
const ROWS = {
  lib: [
    ['data'],
    ['crypto'],
    ['did', 'linked-data'],
    ['methods', 'network', 'credentials'],
    ['resolver'],
    ['verifier'],
    ['lookup'],
    ['protocol'],
    ['page', 'wallet', 'cli', 'index.ts'],
  ],
  'lib/did': [
    ['address', 'file-kinds.ts'],
    ['document'],
    ['log', 'key-file.ts'],
    ['method', 'describe'],
  ],
  'lib/methods': [
    ['swiss', 'webplus', 'sidetree'],
    ['webvh'],
    ['tdw'],
    ['registry.ts'],
    ['load-method.ts'],
  ],
  'lib/resolver': [
    ['history'],
    ['cache', 'resolution.ts', 'verify-history.ts'],
    ['options.ts'],
    ['sources'],
    ['resolve.ts', 'did-location.ts'],
    ['find-did.ts'],
  ],
  'lib/verifier': [
    ['validity.ts', 'signature.ts', 'proof-check.ts'],
    ['signers'],
    ['statement'],
    ['status'],
    ['verification.ts'],
    ['verify-document.ts', 'verify-jwt.ts', 'verify-sign-in.ts', 'follow-moves.ts'],
  ],
  'lib/wallet': [
    ['platform'],
    ['storage'],
    ['wallet.ts'],
    ['keys'],
    ['identities'],
    ['status', 'looks'],
    ['changes', 'signing', 'credentials', 'resolver'],
    ['witnessing', 'issuing'],
    ['publishing', 'sites', 'watch'],
    ['custody'],
    ['api'],
  ],
  components: [['store', 'styles'], ['primitives'], ['pieces'], ['features'], ['pages']],
  'components/pieces': [
    ['did', 'history', 'overrides', 'passkey', 'publishing'],
    ['secrets', 'signing'],
    ['changes', 'custody'],
  ],
  'components/pages': [['identity'], ['approval', 'popup', 'tab', 'mount.tsx']],
};

/** In each of these, no subfolder imports from another. */
const SIDE_BY_SIDE = ['components/features', 'lib/wallet/publishing'];

const pathOf = (root, names) => `^${root}/(${names.join('|')})(/|$)`;
const rule = (name, from, to) => ({ name, severity: 'error', from, to });

function oneWay([root, rows]) {
  const rules = rows.flatMap((row, index) =>
    row.flatMap((name) => {
      const barred = rows
        .slice(index)
        .flat()
        .filter((other) => other !== name);
      if (barred.length === 0) return [];
      return rule(
        `${root}/${name} imports one way`,
        { path: pathOf(root, [name]) },
        { path: pathOf(root, barred) },
      );
    }),
  );
  const unplaced = { path: `^${root}/`, pathNot: pathOf(root, rows.flat()) };
  return [...rules, rule(`all in ${root} has a row`, {}, unplaced)];
}

const apart = (root) =>
  rule(
    `the folders of ${root} stay apart`,
    { path: `^${root}/([^/]+)/` },
    { path: `^${root}/[^/]+/`, pathNot: `^${root}/$1/` },
  );

export default {
  forbidden: [
    rule('no cycles', {}, { circular: true }),
    ...Object.entries(ROWS).flatMap(oneWay),
    ...SIDE_BY_SIDE.map(apart),
    rule('lib knows no screens', { path: '^lib/' }, { path: '^(components|entrypoints)/' }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    // Imports of types count too.
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'default'] },
  },
};
