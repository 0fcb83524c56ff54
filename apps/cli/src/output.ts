import { Option, type Command } from 'commander';
import { jsonOf, printable, write } from './terminal';

export interface JsonFlag {
  json?: boolean;
}

export type Cell = string | number | null | undefined;

/** Column widths are measured on this many rows, so that later rows can be printed as they come. */
const ROWS_MEASURED = 1000;

export function jsonOption(): Option {
  return new Option('--json', 'print the result as JSON');
}

/** Gives `--json` to every command but `serve`, unless the command has placed it itself. */
export function addJsonOptions(command: Command): void {
  if (command.commands.length > 0) return command.commands.forEach(addJsonOptions);
  const hasIt = command.options.some(({ long }) => long === '--json');
  if (!hasIt && command.name() !== 'serve') command.addOption(jsonOption());
}

export function print(flags: JsonFlag, result: object, ...lines: string[]): Promise<void> {
  return printLines(flags, result, lines);
}

/** Takes the lines as an array, because a long report would exceed the limit on arguments. */
export function printLines(
  { json }: JsonFlag,
  result: object,
  lines: readonly string[],
): Promise<void> {
  return write(`${json ? jsonOf(result) : lines.map(printable).join('\n')}\n`);
}

/** Formats a time as `2026-03-01 09:30 UTC`. */
export function when(time: string): string;
export function when(time: string | null): string | null;
export function when(time: string | null): string | null {
  return time && `${time.slice(0, 16).replace('T', ' ')} UTC`;
}

export function aligned(rows: readonly Cell[][], widths = widthsOf(rows)): string[] {
  return rows.map((row) =>
    row
      .map((cell, column) => textOf(cell).padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}

/** Labels with their values, leaving out those that have none. */
export function labelled(values: Record<string, Cell>): string[] {
  return aligned(Object.entries(values).filter(([, value]) => (value ?? '') !== ''));
}

export async function printList<Item>(
  { json, limit = Infinity }: JsonFlag & { limit?: number },
  items: AsyncIterable<Item> | Iterable<Item>,
  columns: Record<string, (item: Item) => Cell>,
): Promise<void> {
  const rows: Cell[][] = [Object.keys(columns)];
  let widths: number[] | undefined;
  const flush = (): Promise<void> => {
    widths ??= widthsOf(rows);
    return write(`${aligned(rows.splice(0), widths).map(printable).join('\n')}\n`);
  };

  let count = 0;
  for await (const item of items) {
    if (json) await write(`${count === 0 ? '{"items":[' : ','}${jsonOf(item)}`);
    else rows.push(Object.values(columns).map((cellOf) => cellOf(item)));
    if (rows.length > ROWS_MEASURED) await flush();
    if (++count >= limit) break;
  }
  if (json) await write(count === 0 ? '{"items":[]}\n' : ']}\n');
  else if (count === 0) await write('None.\n');
  else if (rows.length > 0) await flush();
}

function textOf(cell: Cell): string {
  return String(cell ?? '-');
}

function widthsOf(rows: readonly Cell[][]): number[] {
  return (rows[0] ?? []).map((_, column) =>
    Math.max(...rows.map((row) => textOf(row[column]).length)),
  );
}
