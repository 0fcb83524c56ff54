import type { EventLog, Store } from '@passledger/storage';
import type { Logger } from 'pino';
import { Alarm } from './alarm';
import type { Clock } from './clock';
import { CommandLoop } from './command-loop';
import { EventReader } from './event-reader';
import { unlock, type Keyring } from './keyring';
import { Policies } from './policies';
import { Secrets } from './secrets';
import { Snapshots } from './snapshots';
import { StreamCache } from './stream-cache';
import { StreamReader } from './stream-reader';
import type { Vault } from './vault';

/** A store unlocked by its master key: the way in to the event log and the vault. */
export class Ledger {
  readonly events: EventReader;
  readonly secrets: Secrets;
  readonly snapshots: Snapshots;
  readonly alarm: Alarm;
  readonly policies: Policies;
  readonly recent: StreamCache;
  readonly load: StreamReader['load'];
  readonly replay: StreamReader['replay'];
  readonly run: CommandLoop['run'];

  constructor(
    /** Events as they are stored: neither checked nor upcast. Nearly all code wants `events`. */
    readonly rawLog: EventLog,
    readonly vault: Vault,
    readonly keyring: Keyring,
    readonly clock: Clock,
    readonly logger: Logger,
  ) {
    this.secrets = new Secrets(vault, keyring);
    this.snapshots = new Snapshots(vault, (stream) => this.recent.forget(stream));
    this.alarm = new Alarm(() => loop, logger);
    this.events = new EventReader(rawLog, keyring, (damage) => void this.alarm.raise(damage));
    const reader = new StreamReader(this.events, this.snapshots, clock);
    const loop: CommandLoop = new CommandLoop(rawLog, reader, this.secrets, keyring, logger);
    this.policies = new Policies(reader);
    this.recent = new StreamCache(reader);
    this.load = reader.load.bind(reader);
    this.replay = reader.replay.bind(reader);
    this.run = loop.run.bind(loop);
  }

  static async open(
    store: Store,
    { masterKeyFile, clock, logger }: { masterKeyFile: string; clock: Clock; logger: Logger },
  ): Promise<Ledger> {
    const { keyring, vault } = await unlock(store, masterKeyFile, clock);
    return new Ledger(store.log, vault, keyring, clock, logger);
  }
}
