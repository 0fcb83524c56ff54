module.exports = {
  roots: ['apps', 'libs', 'test'],
  testMatch: ['**/*.spec.ts'],
  testTimeout: 60_000,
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
