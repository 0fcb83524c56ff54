import { Counter, type Registry } from 'prom-client';
import { PassledgerCommand } from './message';
import { declaredMessages } from './senders';

/** Any command can end in one of these. */
const COMMON_OUTCOMES = ['ok', 'overloaded', 'store-unavailable', 'internal-error'];

/**
 * Counts commands by outcome. Prometheus sees no increase in a series that first appears at 1, so
 * the outcomes worth an alert start at 0. A command names more of them in a static `outcomes`.
 */
export function commandCounter(registry: Registry): Counter {
  const counter = new Counter({
    name: 'passledger_commands_total',
    help: 'Commands by outcome: ok, the result of a verification, or the code of a problem.',
    labelNames: ['command', 'outcome'],
    registers: [registry],
  });
  for (const type of declaredMessages()) {
    if (!(type.prototype instanceof PassledgerCommand)) continue;
    const { name: command, outcomes = [] } = type as { name: string; outcomes?: string[] };
    for (const outcome of [...COMMON_OUTCOMES, ...outcomes]) counter.inc({ command, outcome }, 0);
  }
  return counter;
}
