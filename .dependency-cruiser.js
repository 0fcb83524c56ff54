const LEDGER = ['domain', 'crypto', 'storage', 'ledger'];
const CORE = [...LEDGER, 'access-record', 'bus', 'projections', 'commands', 'queries'];

/** What each library may import. Everything points towards the domain. */
const LAYERS = {
  domain: [],
  client: [],
  crypto: ['domain'],
  'password-rules': ['domain'],
  storage: ['domain'],
  import: ['domain', 'crypto'],
  ledger: ['domain', 'crypto', 'storage'],
  'access-record': LEDGER,
  bus: [...LEDGER, 'access-record'],
  audit: ['domain', 'crypto', 'storage', 'ledger'],
  projections: [...LEDGER, 'access-record', 'password-rules', 'bus'],
  queries: [...LEDGER, 'access-record', 'bus', 'audit', 'projections', 'webhooks'],
  mail: [...LEDGER, 'projections'],
  webhooks: [...LEDGER, 'projections'],
  commands: [...LEDGER, 'password-rules', 'bus', 'projections', 'mail', 'webhooks'],
  maintenance: [...CORE, 'audit'],
  http: CORE,
  ldap: CORE,
  api: [...CORE, 'http', 'audit'],
  pages: [...CORE, 'http', 'audit', 'mail'],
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
    {
      name: 'known-library',
      severity: 'error',
      from: {},
      to: { path: '^libs/', pathNot: `^libs/(${Object.keys(LAYERS).join('|')})/` },
    },
    {
      name: 'through-the-index',
      severity: 'error',
      from: { path: '^((?:apps|libs)/[^/]+)/' },
      to: { path: '^libs/', pathNot: ['^$1/', '^libs/[^/]+/src/index\\.ts$'] },
    },
    {
      name: 'only-the-bus-dispatches',
      severity: 'error',
      from: { path: '^libs/', pathNot: '^libs/(bus|commands|queries)/' },
      to: { path: '@nestjs/cqrs' },
    },
    {
      name: 'only-doors-speak-http',
      severity: 'error',
      from: { path: '^libs/', pathNot: '^libs/(http|api|pages)/' },
      to: { path: 'node_modules/(fastify|@nestjs/(platform-fastify|swagger))/' },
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
