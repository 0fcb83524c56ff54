#!/usr/bin/env node
import { Command } from 'commander';
import { sizeThreadPool } from '@passledger/crypto';
import { describeFailure } from './failure';
import { addCommands } from './program';

sizeThreadPool();

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // EPIPE only means that a reader such as `head` has stopped reading, so it is not reported.
  if (error.code !== 'EPIPE') fail(error);
  process.exit(1);
});

function fail(error: unknown): void {
  process.stderr.write(`passledger: ${describeFailure(error)}\n`);
  process.exitCode = 1;
}

addCommands(new Command()).parseAsync().catch(fail);
