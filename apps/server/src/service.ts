import type { AddressInfo } from 'node:net';
import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { serveOpenApi } from '@passledger/api';
import { LogSigner } from '@passledger/audit';
import { AddressLimiter, Bus } from '@passledger/bus';
import { BREACHED_PASSWORDS, SESSION_LIMITS, SetUpLinks, SITE } from '@passledger/commands';
import { Hasher } from '@passledger/crypto';
import { createAdapter, FailureLimiter, HTTP_SETTINGS } from '@passledger/http';
import { LdapDoor } from '@passledger/ldap';
import { ConsumerRunner } from '@passledger/ledger';
import { Composer, FileTransport, Mailer, smtpOptionsOf, SmtpTransport } from '@passledger/mail';
import { completeFirstStart, openInstallation, type Overrides } from '@passledger/maintenance';
import { BreachedPasswords } from '@passledger/password-rules';
import { PROJECTIONS, Projector } from '@passledger/projections';
import { TRIAL_SETTINGS } from '@passledger/queries';
import { StartError } from '@passledger/storage';
import { AllowedHosts, WebhookSender } from '@passledger/webhooks';
import { Registry } from 'prom-client';
import { openAccessRecord } from './open-access-record';
import { ServerModule } from './server.module';
import { SETTINGS, type Settings } from './settings';
import 'reflect-metadata';

export interface Service {
  readonly url: string;
  /** The addresses of the LDAP listeners that are turned on. */
  readonly ldapUrls: LdapDoor['urls'];
  readonly app: NestFastifyApplication;
  /** Present until a person is made administrator. It grants that role, so never log it. */
  readonly setUpLink?: string;
  /** Stops listening, finishes the requests and the mail under way, and closes everything. */
  stop(): Promise<void>;
}

/** How long a stop waits for the requests that are under way. */
const DRAIN_MS = 8000;

/** The composition root. It listens only once the projections have caught up. */
export async function startService(given: Settings, overrides?: Overrides): Promise<Service> {
  const settings = { ...given };
  const closers: (() => unknown)[] = [];
  const stop = async (): Promise<void> => {
    for (const close of closers.splice(0).reverse()) await close();
  };

  try {
    const breached = await openBreached(settings.breachedPasswordsFile);
    closers.push(() => breached?.close());
    const installation = await openInstallation(settings, overrides);
    closers.push(() => installation.close());
    const { folder, ledger } = installation;
    await completeFirstStart(ledger, folder);
    const projector = await Projector.open(folder.file('projections.db'), PROJECTIONS, ledger);
    closers.push(() => projector.close());
    await projector.catchUp();
    const access = openAccessRecord(installation, projector, settings.access);
    closers.push(access.close);
    const hasher = new Hasher({ cost: settings.hashing });
    closers.push(() => hasher.close());
    const addresses = new AddressLimiter(settings.failuresPerMinute, ledger.clock);
    const limiter = new FailureLimiter(addresses);
    const logSigner = new LogSigner(ledger);
    closers.push(() => logSigner.close());
    const transport = settings.smtpUrl
      ? new SmtpTransport(smtpOptionsOf(settings.smtpUrl, settings.publicUrl))
      : new FileTransport(folder.file('mail'));
    closers.push(() => transport.close());
    const webhookSender = new WebhookSender(new AllowedHosts(settings.webhookHosts));
    closers.push(() => webhookSender.close());
    // On SQLite the data folder's lock admits one instance, so a lease that is still held is ours.
    const consumers = new ConsumerRunner(ledger, settings.storeUrl ? undefined : 'local');
    closers.push(() => consumers.releaseLeases());

    const registry = new Registry();
    const opened = [
      folder,
      ledger,
      projector,
      hasher,
      addresses,
      limiter,
      registry,
      logSigner,
      consumers,
      webhookSender,
      new Composer(ledger, settings),
      new Mailer(transport, settings.mailFrom, ledger.logger, registry),
    ];
    const settingsTokens = [SETTINGS, HTTP_SETTINGS, SITE, TRIAL_SETTINGS];
    const providers = [
      ...settingsTokens.map((provide) => ({ provide, useValue: settings })),
      { provide: SESSION_LIMITS, useValue: settings.sessions },
      { provide: BREACHED_PASSWORDS, useValue: breached },
      ...[...opened, ...access.parts].map((useValue) => ({
        provide: useValue.constructor,
        useValue,
      })),
    ];
    const app = await NestFactory.create<NestFastifyApplication>(
      ServerModule.around(providers),
      createAdapter(settings, limiter, registry, ledger.logger),
      { logger: false, bodyParser: false, abortOnError: false },
    );
    serveOpenApi(app);
    let ldap: LdapDoor | undefined = undefined;
    // The listeners close at once, without waiting for a background job that is slow to stop.
    closers.push(() => Promise.all([drain(app), ldap?.close(), consumers.stop()]));

    await app.init();
    const token = await app.get(SetUpLinks).make();
    const core = { bus: app.get(Bus), limiter: addresses, logger: ledger.logger };
    ldap = await LdapDoor.open(settings, { ...core, registry });
    // HTTP listens last and stops no later than LDAP, so `/health/ready` covers both.
    const url = await listen(app, settings);
    settings.publicUrl ||= url;
    const setUpLink = token && `${settings.publicUrl}/console/setup/${token}`;
    projector.on('applied', (events) => consumers.wakeFor(events));
    consumers.start();
    return { url, ldapUrls: ldap?.urls ?? {}, setUpLink, app, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function openBreached(path: string | undefined): Promise<BreachedPasswords | null> {
  if (path === undefined) return null;
  return BreachedPasswords.open(path).catch((cause: unknown) => {
    throw new StartError(`PASSLEDGER_BREACHED_PASSWORDS_FILE: ${(cause as Error).message}`, {
      cause,
    });
  });
}

async function listen(app: NestFastifyApplication, { host, port }: Settings): Promise<string> {
  await app.listen(port, host).catch((cause: unknown) => {
    throw new StartError(
      `Cannot listen at PASSLEDGER_HOST and PASSLEDGER_PORT: ${(cause as Error).message}`,
      { cause },
    );
  });
  const bound = app.getHttpServer().address() as AddressInfo;
  return `http://${host.includes(':') ? `[${host}]` : host}:${bound.port}`;
}

async function drain(app: NestFastifyApplication): Promise<void> {
  const server = app.getHttpServer();
  // A connection that was busy when closing began would otherwise stay open for its next request.
  const idle = setInterval(() => server.closeIdleConnections(), 50);
  const deadline = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
  await app.close();
  clearInterval(idle);
  clearTimeout(deadline);
}
