import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { lowerThreadPoolPriority } from '@passledger/crypto';
import type { Command } from 'commander';
import { loadServer } from './load-server';

export function addServe(program: Command): void {
  program
    .command('serve')
    .description('run the service; docs/settings.md lists its settings')
    .action(async () => {
      lowerThreadPoolPriority();
      // By default V8 lets garbage grow to four times the live heap, which is 300 MB in an import.
      setFlagsFromString('--heap-growing-percent=50');
      // Other commands exit when their output fails, but the service must run on without its log.
      process.stdout.removeAllListeners('error');
      // SQLite makes its files readable by everyone, and the data folder may not be private.
      process.umask(0o077);
      const { readSettings, startService } = loadServer();
      const settings = readSettings(process.env);
      const service = await startService(settings);
      const stopped = new Promise((stop) => process.on('SIGTERM', stop).on('SIGINT', stop));

      // These lines are for a person to read, so they go to standard error and not the JSON log.
      const keyFile = resolve(settings.dataDir, 'admin.key');
      const setUp = offerSetUp(service.setUpLink, resolve(settings.dataDir, 'setup.link'));
      process.stderr.write(`Passledger is listening at ${service.url}\n`);
      for (const url of Object.values(service.ldapUrls))
        process.stderr.write(`LDAP is at ${url}\n`);
      if (existsSync(keyFile)) process.stderr.write(`The administrator's key is in ${keyFile}\n`);
      if (setUp) process.stderr.write(`${setUp}\n`);

      await stopped;
      await service.stop();
    });
}

/** The link is a secret, so only a terminal shows it. Other output may be kept in a log. */
function offerSetUp(link: string | undefined, file: string): string | undefined {
  try {
    rmSync(file, { force: true });
    if (!link) return undefined;
    if (process.stderr.isTTY) return `To set it up, open this link within an hour: ${link}`;
    writeFileSync(file, `${link}\n`, { mode: 0o600 });
    return `To set it up, open the link in ${file} within an hour`;
  } catch (error) {
    return `The set-up link cannot be kept: ${(error as Error).message}`;
  }
}
