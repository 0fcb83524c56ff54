export type { DateOrder } from './csv/dates';
export { ImportFileError } from './import-file-error';
export { type ImportFile, type ImportOptions, openImport } from './open-import';
export type { ImportedAccount, Row } from './row';
export { type Outcome, type RowResult, type SendBatch, sendRows } from './send-rows';
