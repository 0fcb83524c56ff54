/** What each library may import. Everything points towards the domain. */
const LAYERS = {
  domain: [],
  client: [],
  crypto: [],
  'password-rules': ['domain'],
  storage: ['domain'],
  import: ['domain', 'crypto'],
  ledger: ['domain', 'crypto', 'storage'],
  projections: ['domain', 'storage', 'ledger'],
  audit: ['domain', 'crypto', 'storage', 'ledger'],
  mail: ['domain', 'storage', 'ledger', 'projections'],
  commands: ['domain', 'crypto', 'password-rules', 'storage', 'ledger', 'projections'],
};

module.exports = {
  forbidden: [
    { name: 'no-cycle', severity: 'error', from: {}, to: { circular: true } },
    { name: 'resolvable', severity: 'error', from: {}, to: { couldNotResolve: true } },
    {
      name: 'domain-is-pure',
      severity: 'error',
      from: { path: '^libs/domain/' },
      to: { pathNot: '^libs/domain/' },
    },
    ...Object.entries(LAYERS).map(([name, allowed]) => ({
      name: `${name}-layer`,
      severity: 'error',
      from: { path: `^libs/${name}/` },
      to: { path: '^(apps|libs)/', pathNot: `^libs/(${[name, ...allowed].join('|')})/` },
    })),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '^(apps|libs)/.*(\\.spec\\.ts$|/testing/)' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.build.json' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['require', 'node', 'default'],
    },
  },
};
