import type * as Audit from '@passledger/audit';

/** Loaded on demand, since it brings SQLite, which the other commands do without. */
export function loadAudit(): typeof Audit {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- `import()` skips path aliases
  return require('../../../../libs/audit/src') as typeof Audit;
}
