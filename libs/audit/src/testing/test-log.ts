import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { sha256 } from '@passledger/crypto';
import {
  after,
  DAY,
  HOUR,
  PRESETS,
  type Actor,
  type Policy,
  type Recorded,
  type Role,
} from '@passledger/domain';
import { hashOfEvent } from '@passledger/ledger';
import { checkExport, type CheckOptions } from '../check/check';
import { ExportWriter } from '../export/writer';
import { signed } from '../signatures';

export const SERVICE: Actor = { kind: 'service', name: 'passledger' };
export const KEYS = generateKeyPairSync('ed25519');

export function digestOf(events: readonly { hash: string }[]) {
  return events.reduce((digest, { hash }) => sha256(digest + hash), '0'.repeat(64));
}

/** A well signed log that holds whatever it is told to, lawful or not. */
export class TestLog {
  readonly events: Recorded<any>[] = [];
  readonly installationId = randomUUID();
  now = '2026-01-05T09:00:00.000Z';
  policy = PRESETS.anu;
  policyVersion = 1;
  readonly admin: Actor;

  constructor(readonly keys = KEYS) {
    const publicKey = keys.publicKey.export({ type: 'spki', format: 'pem' });
    this.add('installation', 'InstallationCreated', {
      installationId: this.installationId,
      publicKey,
    });
    this.add('policy', 'PolicyAdopted', {
      version: 1,
      policy: this.policy,
      reachesExistingFrom: null,
    });
    this.admin = this.client('admin', 'admin');
  }

  add(stream: string, type: string, data: object = {}, actor = SERVICE, more = {}) {
    const head = this.events.findLast((event) => event.stream === stream);
    const event = {
      id: randomUUID(),
      stream,
      revision: head ? head.revision + 1 : 0,
      type,
      version: 1,
      occurredAt: this.now,
      actor,
      correlationId: randomUUID(),
      previousHash: head?.hash ?? null,
      data,
      position: 10 * (this.events.length + 1),
      ...more,
    };
    this.events.push({ ...event, hash: hashOfEvent(event) });
    return this.events.at(-1);
  }

  wait(milliseconds: number) {
    this.now = after(this.now, milliseconds);
    return this;
  }

  client(name: string, ...roles: Role[]): Actor {
    this.add(`client-${name}`, 'ClientCreated', { id: name, name, roles });
    return { kind: 'client', name, id: name, roles };
  }

  amend(changes: Partial<Policy>, reachesExistingFrom: string | null = null) {
    this.policy = { ...this.policy, ...changes };
    return this.add(
      'policy',
      'PolicyAmended',
      {
        version: ++this.policyVersion,
        policy: this.policy,
        reachesExistingFrom,
      },
      this.admin,
    );
  }

  /** An event of an account, under the present policy version. */
  account(name: string, type: string, data: object = {}, actor = this.admin) {
    return this.add(`account-${name}`, type, { policyVersion: this.policyVersion, ...data }, actor);
  }

  mail(cause: Recorded, kind: string, data: object = {}, type = 'MailSent') {
    const accountName = cause.stream.replace('account-', '');
    return this.add(`mail-${cause.id}.${kind}`, type, {
      causeId: cause.id,
      kind,
      accountName,
      copy: 0,
      copies: 1,
      transport: 'smtp',
      ...data,
    });
  }

  register(name: string, supervisor: string | null = null) {
    return this.account(name, 'AccountRegistered', { accountName: name, supervisor });
  }

  issue(name: string, data = {}, actor = this.admin) {
    const expiresAt = after(this.now, this.policy.initialPasswordDays * DAY);
    const event = this.account(
      name,
      'InitialPasswordIssued',
      { copyId: 'copy', expiresAt, ...data },
      actor,
    );
    this.mail(event, 'claim-link');
    return event;
  }

  reset(name: string, data = {}, actor = this.admin) {
    const expiresAt = after(this.now, this.policy.temporaryPasswordHours * HOUR);
    const fields = {
      copyId: 'copy',
      expiresAt,
      proof: { type: 'photo-id', noteId: 'note' },
      onBehalfOf: null,
    };
    const event = this.account(name, 'AssistedResetPerformed', { ...fields, ...data }, actor);
    this.mail(event, 'reset-notice');
    this.mail(event, 'claim-link');
    return event;
  }

  collect(name: string, copyId = 'copy') {
    return this.account(name, 'IssuedPasswordCollected', { copyId });
  }

  use(name: string, kind: 'initial' | 'temporary') {
    return this.account(name, 'IssuedPasswordUsed', { kind });
  }

  changeUnmailed(name: string, data = {}) {
    const { maxAgeDays, historySize } = this.policy;
    const expiresAt = maxAgeDays && after(this.now, maxAgeDays * DAY);
    const fields = {
      hashId: randomUUID(),
      reason: 'voluntary',
      recovery: null,
      demanded: false,
      expiresAt,
      historySize,
    };
    return this.account(name, 'PasswordChanged', { ...fields, ...data });
  }

  change(name: string, data = {}) {
    const event = this.changeUnmailed(name, data);
    this.mail(event, 'change-notice');
    return event;
  }

  /** Everything up to the first chosen password. */
  onboard(name: string, supervisor: string | null = null) {
    this.register(name, supervisor);
    this.issue(name);
    this.collect(name);
    this.use(name, 'initial');
    this.account(name, 'PoliciesAcknowledged', { textVersion: 1 });
    this.account(name, 'SecurityQuestionsSet', { count: 3 });
    this.change(name, { reason: 'issued', demanded: true });
    return this;
  }

  checkpoint() {
    const { installationId, events, now } = this;
    return signed(
      { installationId, count: events.length, digest: digestOf(events), signedAt: now },
      this.keys.privateKey,
    );
  }

  recordCheckpoint() {
    return this.add('checkpoints', 'CheckpointSigned', this.checkpoint());
  }

  lines() {
    const writer = new ExportWriter(this.installationId);
    const events = this.events.map((event) => writer.event(event));
    return [writer.header, ...events, writer.closing(this.checkpoint(), this.keys.privateKey)];
  }

  lineOf(event: Recorded) {
    return this.events.indexOf(event) + 2;
  }

  check(options: CheckOptions = {}) {
    return checkExport(bytesOf(this.lines()), { publicKey: this.keys.publicKey, ...options });
  }
}

export function bytesOf(lines: readonly string[]) {
  return [Buffer.from(lines.join(''))];
}
