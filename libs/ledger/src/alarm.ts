import { alarms, parseStream, raiseAlarm, type Damage } from '@passledger/domain';
import type { Logger } from 'pino';
import type { CommandLoop } from './command-loop';
import { serviceContext } from './context';

/** Reports damage to the log: to the logger, and as an event, which causes mail to be sent. */
export class Alarm {
  private readonly raised = new Map<string, Promise<void>>();

  constructor(
    private readonly loop: () => CommandLoop,
    private readonly logger: Logger,
  ) {}

  /** Never rejects. Each damaged event is reported once. */
  raise(damage: Damage): Promise<void> {
    const key = `${damage.revision}@${damage.stream}`;
    const raising = this.raised.get(key) ?? this.record(key, damage);
    this.raised.set(key, raising);
    return raising;
  }

  async settled(): Promise<void> {
    await Promise.all(this.raised.values());
  }

  private async record(key: string, damage: Damage): Promise<void> {
    this.logger.error({ damage }, 'Integrity alarm: the log has been tampered with');
    if (parseStream(damage.stream).category === alarms.category) return;
    try {
      // A forger chooses the stream's name, so it is sanitised before it names the alarm's stream.
      const stream = damage.stream.replace(/[^\w.@-]/g, '_').slice(0, 180);
      await this.loop().run(alarms, stream, serviceContext(), {
        decide: (reported) => raiseAlarm(reported, { ...damage, stream }),
      });
    } catch (err) {
      this.raised.delete(key);
      this.logger.error({ err }, 'The integrity alarm could not be recorded');
    }
  }
}
