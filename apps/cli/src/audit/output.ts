export interface JsonFlag {
  readonly json?: boolean;
}

export const JSON_OPTION = ['--json', 'print the result as JSON'] as const;

export function print<Result>(
  { json }: JsonFlag,
  result: Result,
  asText: (result: Result) => string,
): void {
  process.stdout.write(`${json ? JSON.stringify(result) : asText(result)}\n`);
}
