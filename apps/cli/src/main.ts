#!/usr/bin/env node
import { Command } from 'commander';
import { sizeThreadPool } from '@passledger/crypto';
import { addImport } from './import';
import { addMigrate } from './migrate';
import { addRebuild } from './rebuild';
import { addServe } from './serve';

sizeThreadPool();

const program = new Command('passledger').description(
  'An event-sourced account credential service.',
);
for (const add of [addServe, addRebuild, addMigrate, addImport]) add(program);

program.parseAsync().catch((error: unknown) => {
  process.stderr.write(`passledger: ${error instanceof Error ? error.message : String(error)}\n`);
  process.exitCode = 1;
});
