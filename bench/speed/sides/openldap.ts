import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { newToken } from '@passledger/crypto';
import { BerWriter, Client, InvalidCredentialsError } from 'ldapts';
import { PASSWORD } from '../plan';
import type { Run } from '../run';
import { COST, referenceHash } from './argon2';
import { LdapCallers } from './ldap-callers';
import * as config from './openldap-config';

/** RFC 3062, and the tag of its `newPasswd`. */
const PASSWORD_MODIFY = '1.3.6.1.4.1.4203.1.11.1';
const NEW_PASSWORD = 0x82;

const dnOf = (name: string): string => `uid=${name},${config.SUFFIX}`;

/** A slapd of our own on loopback, with one kept-alive connection for each caller. */
export class OpenLdap {
  readonly callers: LdapCallers;
  private readonly manager: Client;

  private constructor(url: string) {
    this.callers = new LdapCallers(url, config.SUFFIX);
    this.manager = this.callers.reader;
  }

  /** Undefined if it is not installed. The accounts have `PASSWORD`. */
  static async start(run: Run, names: readonly string[]): Promise<OpenLdap | undefined> {
    const ldap = await OpenLdap.launch(run);
    await ldap?.populate([...names, 'guessed']);
    await ldap?.requireLockout('guessed');
    return ldap;
  }

  /** Indexed, and like those of `seedAccounts`. Undefined if it is not installed. */
  static withPeople(run: Run, count: number): Promise<OpenLdap | undefined> {
    return OpenLdap.launch(run, async (file) => {
      const loader = spawn(config.SLAPD, ['-T', 'add', '-q', '-f', file], {
        stdio: ['pipe', 'inherit', 'inherit'],
      });
      const [, closed] = await Promise.all([
        pipeline(config.people(count, await referenceHash()), loader.stdin),
        once(loader, 'close'),
      ]);
      assert.equal(closed[0], 0);
    });
  }

  private static async launch(
    run: Run,
    load?: (configFile: string) => Promise<void>,
  ): Promise<OpenLdap | undefined> {
    if (!config.isInstalled()) return undefined;
    const [folder, secret] = [run.folder(), newToken()];
    const file = join(folder, 'slapd.conf');
    writeFileSync(file, config.configuration(folder, secret));
    await load?.(file);
    const url = `ldap://127.0.0.1:${await freePort()}`;
    // With -d it stays in the foreground.
    const child = spawn(config.SLAPD, ['-f', file, '-h', url, '-d', '0'], { stdio: 'inherit' });
    const closed = once(child, 'close');
    run.atEnd(() => {
      child.kill();
      return closed;
    });

    const ldap = new OpenLdap(url);
    await ldap.connect(secret);
    return ldap;
  }

  verify(caller: number, name: string, password = PASSWORD): Promise<void> {
    return this.callers.bind(caller, name, password);
  }

  /** The bind proves the current password, so the change does not hash it a second time. */
  async change(caller: number, name: string, current: string, next: string): Promise<void> {
    await this.verify(caller, name, current);
    const request = new BerWriter();
    request.startSequence();
    request.writeString(next, NEW_PASSWORD);
    request.endSequence();
    await this.callers.connection(caller).exop(PASSWORD_MODIFY, request.buffer);
  }

  /** The variant of each stored hash, the current one first. Throws if one has another cost. */
  async storedVariants(name: string): Promise<string[]> {
    const attributes = ['userPassword', 'pwdHistory'];
    const { searchEntries } = await this.manager.search(dnOf(name), { scope: 'base', attributes });
    return attributes
      .flatMap((attribute) => [searchEntries[0]?.[attribute] ?? []].flat())
      .map((stored) => {
        const [, variant = '', cost] = /\$(argon2\w+)\$v=19\$([^$]+)/.exec(String(stored)) ?? [];
        assert.equal(cost, COST);
        return variant;
      });
  }

  private async connect(secret: string, attemptsLeft = 100): Promise<void> {
    try {
      await this.manager.bind(config.MANAGER, secret);
    } catch (cause) {
      if (attemptsLeft === 0) throw new Error('slapd did not start.', { cause });
      await sleep(100);
      await this.connect(secret, attemptsLeft - 1);
    }
  }

  private async populate(names: readonly string[]): Promise<void> {
    await this.manager.add(config.SUFFIX, { objectClass: 'domain', dc: 'example' });
    await this.manager.add(config.POLICY, config.POLICY_ENTRY);
    for (const uid of names) {
      await this.manager.add(dnOf(uid), {
        objectClass: ['account', 'simpleSecurityObject'],
        uid,
        userPassword: `{ARGON2}${await referenceHash()}`,
      });
    }
  }

  private async requireLockout(name: string): Promise<void> {
    await this.verify(0, name);
    for (let guess = 0; guess < Number(config.POLICY_ENTRY.pwdMaxFailure); guess++) {
      await assert.rejects(this.verify(0, name, 'wrong'), InvalidCredentialsError);
    }
    await assert.rejects(this.verify(0, name), InvalidCredentialsError);
  }
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
