import { existsSync, readFileSync, writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

// Preloaded into each measured process, which reports its peak resident KiB on descriptor 3.

const STATUS = '/proc/self/status';

function peakKiB(): number {
  // On Linux, maxRSS would count what the parent held when it forked.
  if (!existsSync(STATUS)) return process.resourceUsage().maxRSS;
  return Number(/^VmHWM:\s*(\d+)/m.exec(readFileSync(STATUS, 'utf8'))?.[1]);
}

if (isMainThread) process.on('exit', () => writeSync(3, String(peakKiB())));
