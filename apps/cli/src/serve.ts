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
      // Left alone, V8 lets garbage grow to four times the live heap: past 300 MB in an import.
      setFlagsFromString('--heap-growing-percent=50');
      // Any other command ends when its output fails. The service goes on without its log.
      process.stdout.removeAllListeners('error');
      // SQLite makes its files readable by all, and the data folder may have been made by another.
      process.umask(0o077);
      const { readSettings, startService } = loadServer();
      const settings = readSettings(process.env);
      const service = await startService(settings);
      const stopped = new Promise((stop) => process.on('SIGTERM', stop).on('SIGINT', stop));

      // For a person, so beside the JSON log and not in it.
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

/** Only a terminal is shown the link: any other standard error ends up in a log. */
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
