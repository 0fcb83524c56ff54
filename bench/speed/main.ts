import { availableParallelism, cpus, loadavg, release, totalmem, type } from 'node:os';
import { parseArgs } from 'node:util';
import { sizeThreadPool } from '@passledger/crypto';
import { FULL, QUICK } from './plan';
import { figure, Report } from './report';
import { Run } from './run';
import { access } from './sections/access';
import { audit } from './sections/audit';
import { changes } from './sections/changes';
import { imports } from './sections/import';
import { ldapBinds, ldapSearches } from './sections/ldap';
import { longStream } from './sections/long-stream';
import { massExpiry } from './sections/mass-expiry';
import { reads } from './sections/reads';
import { rebuild } from './sections/rebuild';
import { trends } from './sections/trends';
import { verifications } from './sections/verifications';
import { webhooks } from './sections/webhooks';

const SECTIONS = new Map<string, (run: Run) => Promise<void>>([
  ['verifications', verifications],
  ['access', access],
  ['changes', changes],
  ['long-stream', longStream],
  ['mass-expiry', massExpiry],
  ['reads', reads],
  ['ldap-binds', ldapBinds],
  ['ldap-searches', ldapSearches],
  ['webhooks', webhooks],
  ['rebuild', rebuild],
  ['trends', trends],
  ['audit', audit],
  ['import', imports],
]);

async function main(): Promise<void> {
  sizeThreadPool();
  const { values, positionals } = parseArgs({
    options: { quick: { type: 'boolean', default: false } },
    allowPositionals: true,
  });
  const unknown = positionals.find((name) => !SECTIONS.has(name));
  if (unknown) {
    throw new Error(
      `There is no section ${unknown}. Choose from ${[...SECTIONS.keys()].join(', ')}.`,
    );
  }

  console.log(
    `${availableParallelism()} cores of ${cpus()[0]?.model ?? 'an unknown processor'}, ${figure(totalmem() / 1e9)} GB, ${type()} ${release()}, Node ${process.version}`,
  );
  if (values.quick) console.log('Quick sizes: the targets are set for the full ones.');
  const report = new Report();
  for (const [name, section] of SECTIONS) {
    if (positionals.length > 0 && !positionals.includes(name)) continue;
    console.log(`\n${name} (load average ${figure(loadavg()[0] ?? 0)} at the start)`);
    const run = new Run(values.quick ? QUICK : FULL, report);
    const interrupt = (): void => void run.end().finally(() => process.exit(130));
    process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
    await section(run).finally(() => run.end());
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  }
  if (!report.summarise()) process.exitCode = 1;
}

main().catch((error: unknown) => {
  console.error(error);
  process.exitCode = 2;
});
