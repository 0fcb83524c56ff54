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
export const ANONYMOUS: Actor = { kind: 'anonymous', name: 'anonymous' };
export const person = (name: string, ...roles: Role[]): Actor => ({ kind: 'person', name, roles });
export const KEYS = generateKeyPairSync('ed25519');

export function digestOf(events: readonly { hash: string }[]) {
  return events.reduce((digest, { hash }) => sha256(digest + hash), '0'.repeat(64));
}

const BY_OWNER =
  /^(IssuedPassword(Coll|Used)|Policies|SecurityQ|PasswordChanged|StaffSigned|FailuresCl|SecondFactor(Add|Rem)|RecoveryCode|RecoveryAddressP)/;
const BY_SERVICE = /^(ExpiryReminder|RequirementsNotice)/;
const BY_ANYONE = /^(AttemptFailed|LockImposed|Recovery(Requested|Declined|LinkEnded))/;

/** A well signed log that holds whatever it is told to, lawful or not. It begins as the first release's. */
export class TestLog {
  readonly events: Recorded<any>[] = [];
  readonly installationId = randomUUID();
  now = '2026-01-05T09:00:00.000Z';
  policy = PRESETS.anu;
  policyVersion = 1;
  readonly admin: Actor = { kind: 'client', name: 'admin', id: 'admin', roles: ['admin'] };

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
    this.add('client-admin', 'ClientCreated', { id: 'admin', name: 'admin', roles: ['admin'] });
  }

  upgrade() {
    this.add('installation', 'ReleaseStarted', { release: 2 });
    return this.wait(1);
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
    this.add(`client-${name}`, 'ClientCreated', { id: name, name, roles }, this.admin);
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

  /** An event of an account, under the present policy version, by whoever usually causes it. */
  account(name: string, type: string, data: object = {}, actor?: Actor) {
    if (BY_OWNER.test(type)) actor ??= person(name);
    if (BY_SERVICE.test(type)) actor ??= SERVICE;
    if (BY_ANYONE.test(type)) actor ??= ANONYMOUS;
    const fields = { policyVersion: this.policyVersion, ...data };
    return this.add(`account-${name}`, type, fields, actor ?? this.admin);
  }

  mail(cause: Recorded, kind: string, data: object = {}, type = 'MailSent') {
    const accountName = cause.stream.replace('account-', '');
    return this.add(`mail-${cause.id}.${kind}.${(data as any).accountName ?? ''}`, type, {
      causeId: cause.id,
      kind,
      accountName,
      copy: 0,
      copies: 1,
      transport: 'smtp',
      ...data,
    });
  }

  register(name: string, supervisor: string | null = null, actor = this.admin) {
    return this.account(name, 'AccountRegistered', { accountName: name, supervisor }, actor);
  }

  issue(name: string, data = {}, actor = this.admin) {
    const expiresAt = after(this.now, this.policy.initialPasswordDays * DAY);
    const event = this.account(
      name,
      'InitialPasswordIssued',
      { copyId: randomUUID(), expiresAt, ...data },
      actor,
    );
    this.mail(event, 'claim-link');
    return event;
  }

  reset(name: string, data = {}, actor = this.admin) {
    const expiresAt = after(this.now, this.policy.temporaryPasswordHours * HOUR);
    const fields = {
      copyId: randomUUID(),
      expiresAt,
      proof: { type: 'photo-id', noteId: 'note' },
      onBehalfOf: null,
    };
    const event = this.account(name, 'AssistedResetPerformed', { ...fields, ...data }, actor);
    this.mail(event, 'reset-notice');
    this.mail(event, 'claim-link');
    return event;
  }

  /** The last copy that the stream names. */
  copyIn(stream: string): string {
    return this.events.findLast((event) => event.stream === stream && event.data.copyId).data
      .copyId;
  }

  collect(name: string, copyId = this.copyIn(`account-${name}`)) {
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

  /** From the link to a chosen password. */
  takeUp(name: string, kind: 'initial' | 'temporary', { questions = kind === 'initial' } = {}) {
    this.collect(name);
    this.use(name, kind);
    if (kind === 'initial') this.account(name, 'PoliciesAcknowledged', { textVersion: 1 });
    if (questions) this.account(name, 'SecurityQuestionsSet', { count: 3 });
    return this.change(name, { reason: 'issued', demanded: true });
  }

  /** Everything up to the first chosen password. */
  onboard(name: string, supervisor: string | null = null) {
    this.register(name, supervisor);
    this.issue(name);
    this.takeUp(name, 'initial');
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
