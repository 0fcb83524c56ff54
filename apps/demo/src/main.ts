import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sizeThreadPool } from '@passledger/crypto';
import { DAY } from '@passledger/domain';
import { Command } from 'commander';
import { Life, LIFE_BEGINS } from './life';
import { Narrator } from './narrator';
import { tellRecords } from './records';
import { Stage } from './stage';
import { HISTORY_DAYS, University } from './university';

sizeThreadPool();

const tell = new Narrator(process.stdout);
const ending = new AbortController();
const ended = new Promise((resolve) => ending.signal.addEventListener('abort', resolve));
// The handlers must survive the first signal, because npm forwards a Ctrl-C a second time.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => ending.abort());
process.stdout.on('error', () => ending.abort());

async function play(stage: Stage): Promise<void> {
  tell.line("One account's life on a throw-away service, whose clock the demo moves.");
  await tellRecords(stage.admin, await Life.play(stage, tell), tell);
  tell.line('\nFor the portal and the console with months of history: npm run demo -- --serve');
}

async function serve(stage: Stage, present: number): Promise<void> {
  tell.line(`Playing ${HISTORY_DAYS} days of an invented university.`);
  const university = new University(stage, present);
  const { student, claimToken } = await university.live();
  await stage.openToVisitors();
  const {
    url,
    ldapUrls: { ldap = '' },
  } = stage.service;

  tell.heading(`The portal: ${url}/`);
  tell.table([['student', student.name, student.password]]);
  tell.line(`  A new student's link: ${url}/claim/${claimToken}`);
  tell.heading(`The console: ${url}/console`);
  tell.table(university.staff.map(({ role, person }) => [role, person.name, person.password]));
  tell.heading(`The API: ${url}/docs`);
  tell.line(`  export PASSLEDGER_URL=${url} PASSLEDGER_API_KEY=$(cat ${stage.keyFile})`);
  tell.heading(`LDAP: ${ldap}`);
  const dn = `uid=${student.name},ou=people,dc=passledger`;
  tell.line(`  ldapwhoami -x -H ${ldap} -D ${dn} -w '${student.password}'`);
  tell.line(`\nMail goes to files in ${stage.mailFolder}`);
  tell.line('Ctrl-C stops the service and deletes its data.');
  await ended;
}

async function run(flags: { serve?: boolean; port?: string }): Promise<void> {
  const present = Date.now();
  const startsAt = flags.serve ? present - HISTORY_DAYS * DAY : LIFE_BEGINS;
  const folder = mkdtempSync(join(tmpdir(), 'passledger-demo-'));
  let stage: Stage | undefined;
  try {
    stage = await Stage.open(folder, startsAt, { port: flags.port, signal: ending.signal });
    await (flags.serve ? serve(stage, present) : play(stage));
  } finally {
    await stage?.service.stop();
    rmSync(folder, { recursive: true, force: true });
  }
}

new Command('npm run demo --')
  .option('--serve', 'keep running, with invented accounts and their history')
  .option('--port <number>', 'on 127.0.0.1 (default: any free one)')
  .action(run)
  .parseAsync()
  .catch((error: unknown) => {
    if (ending.signal.aborted) return;
    process.stderr.write(`demo: ${error instanceof Error ? error.message : String(error)}\n`);
    process.exitCode = 1;
  });
