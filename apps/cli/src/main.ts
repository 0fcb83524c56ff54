#!/usr/bin/env node
import { Command } from 'commander';
import { sizeThreadPool } from '@passledger/crypto';
import { addCommands } from './program';
import { run } from './run';

sizeThreadPool();
run(addCommands(new Command()));
