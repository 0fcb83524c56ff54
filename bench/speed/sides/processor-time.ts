import { readdirSync, readFileSync } from 'node:fs';
import { getPriority } from 'node:os';
import { millisecondsOf } from '../measure';
import { figure } from '../report';

const PARTS = ['hashing', 'event loop', 'other threads', 'callers'] as const;
type Spent = Record<(typeof PARTS)[number], number>;

/** Where the processor's time goes in one turn at a rate, for each operation. Only Linux says. */
export async function processorTimeOf(pid: number, turn: () => Promise<number>): Promise<string> {
  if (process.platform !== 'linux') return 'absent';
  const before = spentBy(pid);
  let rate = NaN;
  const seconds = (await millisecondsOf(async () => (rate = await turn()))) / 1000;
  const after = spentBy(pid);
  return PARTS.map(
    (part) => `${part} ${figure((after[part] - before[part]) / (rate * seconds))} ms`,
  ).join(', ');
}

function spentBy(pid: number): Spent {
  const { user, system } = process.cpuUsage();
  const spent = { hashing: 0, 'event loop': 0, 'other threads': 0, callers: (user + system) / 1e3 };
  for (const thread of readdirSync(`/proc/${pid}/task`).map(Number)) {
    const isHashing = getPriority(thread) > getPriority(pid);
    const part = thread === pid ? 'event loop' : isHashing ? 'hashing' : 'other threads';
    const schedule = readFileSync(`/proc/${pid}/task/${thread}/schedstat`, 'utf8');
    spent[part] += parseInt(schedule) / 1e6;
  }
  return spent;
}
