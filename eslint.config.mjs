import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

const TESTS = ['**/*.spec.ts', '**/testing/**', 'test/**'];

/** The files that may use the log directly, because they need events exactly as they are stored. */
const RAW_LOG_USERS = [
  'libs/storage/**', // The adapters, and migration between them.
  'libs/ledger/src/{ledger,event-reader,command-loop,keyring}.ts', // Reading, appending, unlocking.
  'libs/ledger/src/keyring-renewal.ts', // Resealing.
  'libs/maintenance/src/rotate-log-keys.ts', // Opens the same log again under the new keys.
  'libs/audit/src/signing/log-inspection.ts', // The integrity check and the export.
  'libs/queries/src/audit/{follow,list}-events.ts', // Auditors check these events' hashes.
];

export default defineConfig(
  { ignores: ['dist', 'data', 'coverage'] },
  js.configs.recommended,
  {
    files: ['**/*.ts', '**/*.tsx'],
    ignores: TESTS,
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { project: 'tsconfig.build.json' } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/no-unused-vars': [
        'error',
        { ignoreRestSiblings: true, argsIgnorePattern: '^_$' },
      ],
      'max-lines': ['error', 300],
    },
  },
  {
    files: ['{apps,libs}/**/*.{ts,tsx}'],
    ignores: [...TESTS, 'libs/domain/src/unicode.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        { property: 'normalize', message: 'It can take quadratic time. Use normalForm.' },
      ],
    },
  },
  {
    files: ['{apps,libs}/**/*.{ts,tsx}'],
    ignores: [...TESTS, ...RAW_LOG_USERS],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector:
            'Identifier[name=/^(rawLog|EventLog|readAll|readStream|pagesOfLog|eventsOfStream)$/]',
          message: 'Read events through ledger.events, which checks their seals and upcasts them.',
        },
      ],
    },
  },
  {
    // Request classes, and Nest's options, are plain data: they have no prototype to lose.
    files: ['libs/{api,http,pages}/**/*.{ts,tsx}', 'apps/server/src/service.ts'],
    ignores: TESTS,
    rules: {
      '@typescript-eslint/no-misused-spread': 'off',
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
    },
  },
  {
    files: TESTS.map((pattern) => [pattern, '**/*.ts']),
    extends: [ts.configs.recommended],
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
  // Generated, and as long as the API is.
  { files: ['libs/client/src/{event-data,types}.ts'], rules: { 'max-lines': 'off' } },
  { files: ['*.js', '.*.js'], languageOptions: { sourceType: 'commonjs' } },
);
