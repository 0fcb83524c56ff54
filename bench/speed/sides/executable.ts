import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import type { Run } from '../run';

const PASSLEDGER = join(__dirname, '../../../apps/cli/src/main.js');

export interface Finished {
  readonly seconds: number;
  /** Peak resident memory, in millions of bytes. */
  readonly peakMb: number;
  /** Holds its standard output. */
  readonly outputFile: string;
}

/** Starts the built executable with the given settings, and none from the caller's environment. */
export function launch(
  run: Run,
  args: readonly string[],
  settings: Record<string, string>,
): { child: ChildProcess; finished: Promise<Finished> } {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('PASSLEDGER_'));
  const outputFile = join(run.folder(), 'output');
  const output = openSync(outputFile, 'w');
  const start = performance.now();
  const child = spawn(
    process.execPath,
    ['--require', join(__dirname, 'report-memory.js'), PASSLEDGER, ...args],
    {
      env: { ...Object.fromEntries(inherited), ...settings },
      stdio: ['ignore', output, 'pipe', 'pipe'],
    },
  );
  closeSync(output);
  let [errors, peakKiB] = ['', ''];
  child.stderr?.on('data', (chunk) => (errors += String(chunk)));
  (child.stdio[3] as Readable).on('data', (chunk) => (peakKiB += String(chunk)));

  const finished = once(child, 'close').then(([status]) => {
    const seconds = (performance.now() - start) / 1000;
    if (status === 0) return { seconds, peakMb: (Number(peakKiB) * 1024) / 1e6, outputFile };
    const said = errors || readFileSync(outputFile, 'utf8').slice(0, 4000);
    throw new Error(`passledger ${args.join(' ')} failed: ${said}`);
  });
  run.atEnd(() => {
    child.kill();
    return finished;
  });
  return { child, finished };
}

/** Runs a command to its end, with `--json`. */
export async function passledger(
  run: Run,
  args: readonly string[],
  settings: Record<string, string> = {},
): Promise<Finished & { answer: Record<string, unknown> }> {
  const finished = await launch(run, [...args, '--json'], settings).finished;
  const answer = JSON.parse(readFileSync(finished.outputFile, 'utf8')) as Record<string, unknown>;
  return { ...finished, answer };
}
