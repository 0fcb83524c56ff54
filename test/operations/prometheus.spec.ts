import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { PassledgerClient } from '@passledger/client';
import { eventually } from '../../libs/storage/src/testing/stores';
import { withPrograms } from '../ldap/testing/campus';

const ROOT = join(__dirname, '../..');
const DEPLOY = join(ROOT, 'deploy');

withPrograms('prometheus', 'promtool')('the files in deploy/', () => {
  it('alert when they should, and not before', async () => {
    const tests = join(DEPLOY, 'prometheus-alerts.test.yml');
    const { stdout } = await promisify(execFile)('promtool', ['test', 'rules', tests]);
    expect(stdout).toContain('SUCCESS');
  });

  describe('in a Prometheus that scrapes the demo', () => {
    const children: ChildProcess[] = [];
    let folder: string;
    let prometheus: string;
    let admin: PassledgerClient;

    /** Starts a program, and resolves to the first match in what it prints. */
    function start(program: string, args: string[], pattern: RegExp) {
      const child = spawn(program, args, { env: { PATH: process.env.PATH, TMPDIR: folder } });
      children.push(child);
      let printed = '';
      return new Promise<string[]>((resolve, reject) => {
        const read = (more: Buffer) => {
          const match = pattern.exec((printed += more));
          if (match) resolve(match.slice(1));
        };
        for (const stream of [child.stdout, child.stderr]) stream.on('data', read);
        child.on('close', () => reject(new Error(`${program} ended after: ${printed}`)));
      });
    }

    async function ask(path: string, query: Record<string, string> = {}) {
      const reply = await fetch(
        `http://${prometheus}/api/v1/${path}?${new URLSearchParams(query)}`,
      );
      const { error, data } = (await reply.json()) as any;
      expect([query, error]).toEqual([query, undefined]);
      return data;
    }

    async function valuesOf(expression: string): Promise<number[]> {
      const query = expression.replaceAll('$job', 'passledger').replace('$__rate_interval', '5m');
      return (await ask('query', { query })).result.map(({ value }: any) => Number(value[1]));
    }

    beforeAll(async () => {
      folder = mkdtempSync(join(tmpdir(), 'passledger-'));
      const demo = [join(ROOT, 'dist/apps/demo/src/main.js'), '--serve'];
      const [url, keyFile] = await start(process.execPath, demo, /_URL=(\S+) .*cat (.+)\)/);
      admin = new PassledgerClient({ url, key: readFileSync(keyFile, 'utf8').trim() });
      // An export signs a checkpoint.
      await text(admin.exportLog());

      const { key } = await admin.createClient({ name: 'prometheus', roles: ['viewer'] });
      const job = {
        job_name: 'passledger',
        authorization: { credentials: key },
        static_configs: [{ targets: [new URL(url).host] }],
      };
      const settings = {
        global: { scrape_interval: '2s', evaluation_interval: '2s' },
        rule_files: [join(DEPLOY, 'prometheus-alerts.yml')],
        scrape_configs: [job],
      };
      writeFileSync(join(folder, 'prometheus.yml'), JSON.stringify(settings));
      const flags = [
        `--config.file=${join(folder, 'prometheus.yml')}`,
        `--storage.tsdb.path=${join(folder, 'tsdb')}`,
        '--web.listen-address=127.0.0.1:0',
      ];
      const isReady = /^(?=[^]*ready to receive)[^]*"Listening on".* address=(\S+)/;
      [prometheus] = await start('prometheus', flags, isReady);
      // A rate needs two scrapes, and the second is the first to count a request for the metrics.
      await eventually(async () => {
        expect((await valuesOf('sum_over_time(up[5m])'))[0]).toBeGreaterThan(2);
      });
    }, 400_000);

    afterAll(async () => {
      const running = children.filter(({ exitCode }) => exitCode === null);
      await Promise.all(running.map((child) => child.kill('SIGKILL') && once(child, 'close')));
      rmSync(folder, { recursive: true, force: true });
    });

    it('give every panel its numbers, which are those of the JSON dashboard', async () => {
      const { panels } = JSON.parse(readFileSync(join(DEPLOY, 'grafana-dashboard.json'), 'utf8'));
      const shown: Record<string, number[]> = {};
      const empty: string[] = [];
      for (const { title, targets } of panels) {
        for (const { expr } of targets) {
          shown[title] = await valuesOf(expr);
          expect([title, shown[title].every(Number.isFinite)]).toEqual([title, true]);
          if (shown[title].length === 0) empty.push(/passledger_\w+/.exec(expr)![0]);
        }
      }
      // The demo has no backup, no certificate and no webhook.
      expect(empty).toEqual([
        'passledger_last_backup_timestamp_seconds',
        'passledger_ldap_certificate_expiry_timestamp_seconds',
        'passledger_webhook_waiting',
      ]);

      const { accounts, secondFactors } = await admin.getDashboard();
      const { enrolled, total } = secondFactors.everyone;
      expect(shown['Open accounts']).toEqual([accounts.byStanding.open]);
      expect(shown['Everyone with a second factor']).toEqual([enrolled / total]);
      expect(shown['Accounts by standing'].sort()).toEqual(
        Object.values(accounts.byStanding).sort(),
      );
    });

    it('evaluate every rule, and find what the demo lacks', () =>
      eventually(async () => {
        const { rules } = (await ask('rules')).groups[0];
        expect(rules.filter(({ health }: any) => health !== 'ok')).toEqual([]);
        expect(
          rules.filter(({ state }: any) => state !== 'inactive').map(({ name }: any) => name),
        ).toEqual(
          expect.arrayContaining(['PassledgerBackupStale', 'PassledgerStaffWithoutSecondFactor']),
        );
      }));
  });
});
