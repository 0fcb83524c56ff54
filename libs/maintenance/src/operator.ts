import { userInfo } from 'node:os';
import { contextOfActor, type Context } from '@passledger/ledger';

/** Whoever runs a maintenance command, by the name that the system has for them. */
export function operatorContext(): Context {
  let name: string;
  try {
    name = userInfo().username;
  } catch {
    // A container may run as a user id that has no name.
    name = `uid ${process.getuid?.() ?? 'unknown'}`;
  }
  return contextOfActor({ kind: 'operator', name });
}
