import type * as Audit from '@passledger/audit';

/** Loads the audit library on demand, because it is large and most commands do not need it. */
export function loadAudit(): typeof Audit {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- `import()` skips path aliases
  return require('../../../../libs/audit/src') as typeof Audit;
}
