import process from 'node:process';
import { Command } from 'commander';
import { addImport } from '../../apps/cli/src/import';
import { withFile } from '../../libs/import/src/testing/read-file';

/** Runs `passledger import` in this process, on a file with this content. */
export async function importInto(
  service: { url: string; adminKey: string },
  content: string,
  ...flags: string[]
) {
  const output = { stdout: '', stderr: '' };
  const env = { ...process.env, PASSLEDGER_URL: service.url, PASSLEDGER_API_KEY: service.adminKey };
  const replaced = jest.replaceProperty(process, 'env', env);
  const spies = (['stdout', 'stderr'] as const).map((name) =>
    jest
      .spyOn(process[name], 'write')
      .mockImplementation((text) => Boolean((output[name] += text))),
  );
  // So that nothing is asked when the tests run in a terminal.
  const { isTTY } = process.stdin;
  process.stdin.isTTY = false;
  try {
    const program = new Command();
    addImport(program);
    await withFile(content, (path) =>
      program.parseAsync(['import', path, ...flags], { from: 'user' }),
    );
    return { ...output, status: process.exitCode ?? 0 };
  } finally {
    process.exitCode = undefined;
    process.stdin.isTTY = isTTY;
    replaced.restore();
    for (const spy of spies) spy.mockRestore();
  }
}
