const { availableParallelism } = require('node:os');

// Most of these start a stand-in for EventStoreDB.
const STORAGE = '**/libs/storage/**/*.spec.ts';

const shared = {
  roots: ['apps', 'libs', 'test'],
  testEnvironment: '<rootDir>/test/testing/environment.mjs',
  transform: {
    '\\.tsx?$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2022',
          parser: { syntax: 'typescript', decorators: true },
          transform: {
            legacyDecorator: true,
            decoratorMetadata: true,
            useDefineForClassFields: false,
            react: { runtime: 'automatic', importSource: 'preact' },
          },
        },
      },
    ],
  },
  moduleNameMapper: {
    '^@passledger/server$': '<rootDir>/apps/server/src',
    '^@passledger/([a-z-]+)$': '<rootDir>/libs/$1/src',
  },
};

module.exports = {
  testTimeout: 60_000,
  // Jest would leave a core to its main process, which only waits.
  maxWorkers: Math.min(availableParallelism(), 8),
  // They differ by `testMatch`, since `--roots` on the command line replaces the roots of both.
  projects: [
    // A spec that starts the service or the executable belongs in test/.
    {
      ...shared,
      displayName: 'quick',
      testMatch: ['<rootDir>/{apps,libs}/**/*.spec.ts', `!${STORAGE}`],
    },
    { ...shared, displayName: 'service', testMatch: ['<rootDir>/test/**/*.spec.ts', STORAGE] },
  ],
};
