import process from 'node:process';
import { Command } from 'commander';
import type { World } from './world';

/** Runs a command of the CLI in this process, as the world's administrator. Errors are thrown. */
export async function runCommand(world: World, add: (program: Command) => void, args: string[]) {
  const output = { stdout: '', stderr: '' };
  const env = {
    ...process.env,
    PASSLEDGER_DATA_DIR: world.dataDir,
    PASSLEDGER_STORE_URL: world.settings.storeUrl,
    PASSLEDGER_URL: world.url,
    PASSLEDGER_API_KEY: world.adminKey,
  };
  const replaced = jest.replaceProperty(process, 'env', env);
  const spies = (['stdout', 'stderr'] as const).map((name) =>
    jest
      .spyOn(process[name], 'write')
      .mockImplementation((text) => Boolean((output[name] += text))),
  );
  try {
    const program = new Command().exitOverride();
    add(program);
    await program.parseAsync(args, { from: 'user' });
    return { ...output, status: process.exitCode ?? 0 };
  } finally {
    process.exitCode = undefined;
    replaced.restore();
    for (const spy of spies) spy.mockRestore();
  }
}
