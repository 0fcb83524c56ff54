import type * as Audit from '@passledger/audit';

/** Loads the audit library on demand, because it needs SQLite and most commands do not. */
export function loadAudit(): typeof Audit {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- `import()` skips path aliases
  return require('../../../../libs/audit/src') as typeof Audit;
}
