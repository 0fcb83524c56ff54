import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newToken } from '@passledger/crypto';
import * as domain from '@passledger/domain';
import type { Actor, Aggregate, Decision, Fact, Instant, Sealed } from '@passledger/domain';
import {
  Clock,
  pendingSecret,
  fold,
  Ledger,
  sealEvent,
  type Folded,
  type SecretKind,
} from '@passledger/ledger';
import { DataFolder, openStore } from '@passledger/storage';
import { pino } from 'pino';

/** Writes that share one transaction. */
const BATCH = 40_000;

export const ADMIN: Actor = { kind: 'client', id: 'admin', name: 'admin', roles: ['admin'] };
export const SERVICE: Actor = { kind: 'service', name: 'passledger' };

export async function withLedger<T>(
  dataDir: string,
  clock: Clock,
  work: (ledger: Ledger, folder: DataFolder) => Promise<T>,
): Promise<T> {
  const folder = new DataFolder(dataDir);
  const store = await openStore(folder, undefined);
  try {
    const masterKeyFile = join(dataDir, 'master.key');
    const logger = pino({ level: 'silent' });
    return await work(await Ledger.open(store, { masterKeyFile, clock, logger }), folder);
  } finally {
    await store.close();
    folder.release();
  }
}

/** A stream that is being written, with the state that its events have led to. */
export interface Pen<State, Event> {
  readonly name: string;
  readonly state: State;
  write(actor: Actor, decision: Decision<Event>): Sealed<Event & Fact>[];
}

/**
 * Writes a past straight into a store: the service's own deciders, seals and chains, without its
 * hashing and its commit for each command.
 */
export class Scribe {
  events = 0;
  private entries = 0;
  private pending: Promise<unknown>[] = [];
  private readonly policies = this.pen(domain.policies);

  private constructor(
    readonly ledger: Ledger,
    public now: Instant,
  ) {}

  /** Founds an installation some days ago, and lets `work` write its past. Counts the events. */
  static seed(
    dataDir: string,
    daysAgo: number,
    work: (scribe: Scribe) => Promise<void>,
  ): Promise<number> {
    const founded = domain.after(new Date().toISOString(), -daysAgo * domain.DAY);
    const clock = Object.assign(new Clock(), { now: () => founded });
    return withLedger(dataDir, clock, async (ledger, folder) => {
      const scribe = new Scribe(ledger, founded);
      writeFileSync(folder.file('admin.key'), scribe.found());
      await work(scribe);
      await scribe.flush();
      return scribe.events;
    });
  }

  get history(): domain.PolicyHistory {
    return this.policies.state;
  }

  get policy(): domain.PolicyVersion {
    return domain.inForce(this.history);
  }

  /** Ascending, where the service's are random: it makes seeding several times faster. */
  newId(): domain.VaultId {
    return (this.entries++).toString(16).padStart(32, '0');
  }

  pen<State, Event extends Fact>(
    aggregate: Aggregate<State, Event>,
    id?: string,
  ): Pen<State, Event> {
    const name = domain.streamOf(aggregate, id);
    let head: Folded<State> = {
      state: aggregate.initial,
      revision: -1,
      hash: null,
      lastEventAt: '',
    };
    return {
      name,
      get state() {
        return head.state;
      },
      write: (actor, { events, refusal }) => {
        if (events.length === 0) throw new Error(`${name}: ${refusal?.detail ?? 'no event'}`);
        const correlationId = randomUUID();
        const sealed = events.map((fact) => {
          const envelope = {
            id: randomUUID(),
            stream: name,
            revision: head.revision + 1,
            version: domain.versionOf(fact.type),
            occurredAt: this.now,
            actor,
            correlationId,
            previousHash: head.hash,
          };
          const event = sealEvent<Event>({ ...envelope, ...fact }, this.ledger.keyring);
          head = fold(aggregate, head, event);
          return event;
        });
        this.events += sealed.length;
        this.pending.push(this.ledger.rawLog.append(sealed));
        return sealed;
      },
    };
  }

  keep<K extends SecretKind>(
    stream: string,
    kind: K,
    id: domain.VaultId,
    content: domain.VaultContents[K],
  ): void {
    const entry = pendingSecret(kind, () => content, id);
    this.pending.push(this.ledger.secrets.write(stream, entry, undefined));
  }

  /** Call it now and then, to bound what waits in memory. */
  async breathe(): Promise<void> {
    if (this.pending.length >= BATCH) await this.flush();
  }

  async flush(): Promise<void> {
    const outcomes = await Promise.all(this.pending.splice(0));
    if (outcomes.includes('conflict')) throw new Error('A seeded stream was already there.');
  }

  /** What a first start writes. Returns the administrator's key. */
  private found(): string {
    const { installationId, publicKey } = this.ledger.keyring;
    const data = { installationId, publicKey };
    this.pen(domain.installations).write(
      SERVICE,
      domain.record({ type: 'InstallationCreated', data }),
    );
    const preset = { policy: domain.PRESETS.anu, reachesExistingFrom: null };
    this.policies.write(SERVICE, domain.amendPolicy([], preset, this.now));

    const key = `plk_${newToken()}`;
    const keyId = this.ledger.secrets.idFor('api-key', key);
    const client = this.pen(domain.clients, 'admin');
    const admin = { id: 'admin', name: 'admin', roles: ['admin'] as const, addressRanges: null };
    this.keep(client.name, 'api-key', keyId, {});
    client.write(SERVICE, domain.createClient(client.state, { ...admin, keyId }, SERVICE));
    return key;
  }
}
