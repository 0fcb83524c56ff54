export { countClosures, isUnusual } from './closures';
export { ImportFileError } from './import-file-error';
export { type ImportFile, type ImportOptions, openImport } from './open-import';
export type { ImportedAccount, Row } from './row';
export { type Outcome, type RowResult, type SendBatch, sendRows } from './send-rows';
export type { DateOrder } from './text/dates';
