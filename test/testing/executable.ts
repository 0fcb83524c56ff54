import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';

export interface Launch {
  /** Settings. None is inherited from whoever runs the tests. */
  env?: Record<string, string>;
  /** A command that replaces itself with the executable, such as `prlimit`. */
  through?: string[];
  /** A file descriptor to write the log to. */
  stdout?: number;
}

const MAIN = join(__dirname, '../../dist/apps/cli/src/main.js');
const running = new Set<ChildProcess>();
afterAll(() => running.forEach((child) => child.kill('SIGKILL')));

/** The built `passledger`, as a child process. */
export class Passledger {
  readonly child: ChildProcess;
  readonly ended: Promise<{ status: number | null; stdout: string; stderr: string }>;
  stdout = '';
  stderr = '';

  constructor(args: string[], { env, through = [], stdout }: Launch = {}) {
    const [command, ...rest] = [
      ...through,
      process.execPath,
      '--enable-source-maps',
      MAIN,
      ...args,
    ];
    this.child = spawn(command, rest, {
      env: { PATH: process.env.PATH, ...env },
      stdio: ['ignore', stdout ?? 'pipe', 'pipe'],
    });
    running.add(this.child);
    this.child.stdout?.setEncoding('utf8').on('data', (text) => (this.stdout += text));
    this.child.stderr!.setEncoding('utf8').on('data', (text) => (this.stderr += text));
    this.ended = once(this.child, 'close').then(([status]) => {
      running.delete(this.child);
      return { status, stdout: this.stdout, stderr: this.stderr };
    });
  }

  /** Resolves to the service's address, or rejects with what it said before it ended. */
  listening() {
    return new Promise<string>((resolve, reject) => {
      const look = () => {
        const url = /listening at (\S+)\n/.exec(this.stderr)?.[1];
        if (url) resolve(url);
      };
      look();
      this.child.stderr!.on('data', look);
      this.ended.then(({ status, stderr }) => reject(new Error(`${status}: ${stderr}`)), reject);
    });
  }

  signal(signal: NodeJS.Signals) {
    this.child.kill(signal);
    return this.ended;
  }
}

/** Runs a command to its end. */
export function passledger(args: string[], launch?: Launch) {
  return new Passledger(args, launch).ended;
}

/** File modes do not bind root, so root runs the executable without its power to pass them. */
export const BOUND_BY_FILE_MODES =
  process.getuid?.() === 0
    ? ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-dac_override']
    : [];
