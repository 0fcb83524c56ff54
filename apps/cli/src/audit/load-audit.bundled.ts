import * as audit from '@passledger/audit';

/**
 * The bundler puts this in the place of load-audit.ts. It can drop unused code only behind a static
 * import: with `require`, the auditor's script would hold the stores too.
 */
export function loadAudit(): typeof audit {
  return audit;
}
