import type { Command } from 'commander';
import { describeFailure } from './failure';

/** Runs the command that the process's arguments name, and reports a failure in one line. */
export function run(program: Command): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // EPIPE only means that a reader such as `head` has stopped reading, so it is not reported.
    if (error.code !== 'EPIPE') fail(error);
    process.exit(1);
  });
  program.parseAsync().catch(fail);
}

function fail(error: unknown): void {
  process.stderr.write(`passledger: ${describeFailure(error)}\n`);
  process.exitCode = 1;
}
