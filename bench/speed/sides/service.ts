import assert from 'node:assert/strict';
import type { ChildProcess } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { Agent, request, type IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { PASSWORD } from '../plan';
import type { Run } from '../run';
import { launch, type Finished } from './executable';
import { referenceHash } from './argon2';
import { processorTimeOf } from './processor-time';

/** `passledger serve` in a process of its own, with its default settings and LDAP on. */
export class Service {
  // The callers share the cores with the service, and node:http costs them less than fetch.
  private readonly agent = new Agent({ keepAlive: true });

  private constructor(
    private readonly url: string,
    readonly ldapUrl: string,
    private readonly key: string,
    private readonly child: ChildProcess,
    private readonly finished: Promise<Finished>,
  ) {}

  static async start(
    run: Run,
    dataDir = run.folder(),
    storeUrl = '',
    settings: Record<string, string> = {},
  ): Promise<Service> {
    const { child, finished } = launch(run, ['serve'], {
      PASSLEDGER_DATA_DIR: dataDir,
      PASSLEDGER_STORE_URL: storeUrl,
      PASSLEDGER_PORT: '0',
      PASSLEDGER_LDAP_PORT: '0',
      ...settings,
    });
    let said = '';
    const [url, ldapUrl] = await new Promise<[string, string]>((resolve, reject) => {
      child.stderr?.on('data', (chunk) => {
        said += String(chunk);
        const [, http, ldap] = /listening at (\S+)[^]*LDAP is at (\S+)\n/.exec(said) ?? [];
        if (http && ldap) resolve([http, ldap]);
      });
      finished.catch(reject);
    });
    const key = readFileSync(join(dataDir, 'admin.key'), 'utf8').trim();
    return new Service(url, ldapUrl, key, child, finished);
  }

  /** For a command that calls this service. */
  get settings(): Record<string, string> {
    return { PASSLEDGER_URL: this.url, PASSLEDGER_API_KEY: this.key };
  }

  /** A POST if there is a body. Throws for any status but a success. */
  async call<Answer>(path: string, body?: object): Promise<Answer> {
    const method = body ? 'POST' : 'GET';
    const headers = { authorization: `Bearer ${this.key}`, 'content-type': 'application/json' };
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      request(this.url + path, { method, headers, agent: this.agent }, resolve)
        .on('error', reject)
        .end(body && JSON.stringify(body));
    });
    let text = '';
    for await (const chunk of response.setEncoding('utf8')) text += chunk as string;
    const { statusCode = 500 } = response;
    if (statusCode >= 300) throw new Error(`${method} ${path} answered ${statusCode}: ${text}`);
    return JSON.parse(text || 'null') as Answer;
  }

  async verify(accountName: string, password = PASSWORD): Promise<void> {
    const verdict = await this.call('/v1/verifications', { accountName, password });
    assert.deepEqual(verdict, { result: 'ok' });
  }

  /** Accounts whose password is `PASSWORD`, under a hash that the service made itself. */
  async enrol(names: readonly string[]): Promise<void> {
    const passwordHash = await referenceHash();
    const accounts = names.map((accountName) => ({
      accountName,
      email: `${accountName}@example.edu`,
      passwordHash,
    }));
    await this.call('/v1/imports', { accounts });
    await Promise.all(names.map((name) => this.verify(name)));
  }

  processorTimeIn(turn: () => Promise<number>): Promise<string> {
    return processorTimeOf(this.child.pid ?? NaN, turn);
  }

  stop(): Promise<Finished> {
    this.agent.destroy();
    this.child.kill();
    return this.finished;
  }
}
