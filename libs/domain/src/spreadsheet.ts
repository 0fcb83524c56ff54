export type SpreadsheetCell = string | number | boolean | null | undefined;

/** Keeps a spreadsheet from running text as a formula. Some trim a cell, or split it at a semicolon. */
export function spreadsheetText(cell: SpreadsheetCell): string {
  return String(cell ?? '').replace(/(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
}
