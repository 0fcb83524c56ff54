/** A fault of the whole file. It is found before the first account is sent. */
export class ImportFileError extends Error {
  override readonly name = 'ImportFileError';
}
