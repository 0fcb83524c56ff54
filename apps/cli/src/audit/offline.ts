import type { Command } from 'commander';
import { addAsOfQuestions } from './as-of';
import { addCheck } from './check';
import { addReads } from './reads';
import { addResets } from './resets';
import type { Connect } from './source';
import { addTimeline } from './timeline';
import { addVerify } from './verify';

/** Adds every command that works from a file. Given `connect`, some can also ask the service. */
export function addOfflineCommands(parent: Command, connect?: Connect): void {
  addVerify(parent);
  addCheck(parent);
  addTimeline(parent, connect);
  addResets(parent, connect);
  addAsOfQuestions(parent, connect);
  addReads(parent, connect);
}
