const { accessSync, constants, statfsSync } = require('node:fs');
const { availableParallelism } = require('node:os');
const { env } = require('node:process');

function hasRoom(folder) {
  try {
    accessSync(folder, constants.W_OK);
    const { bavail, bsize } = statfsSync(folder);
    // A container gets 64 MB unless it asks for more.
    return bavail * bsize >= 2 ** 30;
  } catch {
    return false;
  }
}

// The service waits for an fsync at every write. Only the long run of faults needs a real disk.
if (!env.PASSLEDGER_TEST_KILLS && hasRoom('/dev/shm')) env.TMPDIR ??= '/dev/shm';

// Most of these start a stand-in for EventStoreDB.
const STORAGE = '**/libs/storage/**/*.spec.ts';

const SWC = {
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
};

const shared = {
  roots: ['apps', 'libs', 'test'],
  moduleNameMapper: {
    '^@passledger/server$': '<rootDir>/apps/server/src',
    '^@passledger/([a-z-]+)$': '<rootDir>/libs/$1/src',
  },
};

module.exports = {
  // Only to end a case that hangs, so far above what one takes on a slow and busy machine.
  testTimeout: 120_000,
  // More than there are cores, since some specs wait for real timers.
  maxWorkers: Math.min(availableParallelism() + 1, 8),
  // They differ by `testMatch`, since `--roots` on the command line replaces the roots of both.
  projects: [
    // A spec that starts the service or the executable belongs in test/.
    {
      ...shared,
      displayName: 'quick',
      testMatch: ['<rootDir>/{apps,libs}/**/*.spec.ts', `!${STORAGE}`],
      testEnvironment: '<rootDir>/test/testing/environment.mjs',
      transform: { '\\.tsx?$': ['@swc/jest', SWC] },
    },
    {
      ...shared,
      displayName: 'service',
      testMatch: ['<rootDir>/test/**/*.spec.ts', STORAGE],
      globalSetup: '<rootDir>/test/testing/build.mjs',
      testEnvironment: '<rootDir>/test/testing/service-environment.mjs',
      transform: { '\\.ts$': ['<rootDir>/test/testing/service-transformer.mjs', SWC] },
    },
  ],
};
