import { eventually } from '../../libs/storage/src/testing/stores';
import type { Receiver } from '../../libs/webhooks/src/testing/receiver';
import type { World } from '../testing/world';

export const LOOPBACK = { PASSLEDGER_WEBHOOK_HOSTS: '127.0.0.1' };

/** A webhook of a running service, as its administrator sees it. */
export class Hook {
  private constructor(
    private readonly world: World,
    readonly id: string,
    readonly secret: string,
  ) {}

  static async create(world: World, { url }: Receiver, more = {}) {
    const { id, secret } = await world.must('POST', '/v1/webhooks', { name: 'LMS', url, ...more });
    return new Hook(world, id, secret);
  }

  /** The same webhook, reached through another instance. */
  on(world: World) {
    return new Hook(world, this.id, this.secret);
  }

  get path() {
    return `/v1/webhooks/${this.id}`;
  }

  read() {
    return this.world.must('GET', this.path);
  }

  post(act: string, body?: object) {
    return this.world.must('POST', `${this.path}/${act}`, body);
  }

  shows(expected: object, patienceMs?: number) {
    return eventually(async () => expect(await this.read()).toMatchObject(expected), patienceMs);
  }

  /** Has the service look at the clock, and waits until it has done whatever was due. */
  async wake() {
    const { webhooks, runner } = this.world.background;
    await webhooks.wake();
    const job = runner.jobs.find(({ consumer }) => consumer.name === `webhook ${this.id}`);
    await job?.wake();
    await job?.wake();
  }
}

export async function registerAll(world: World, ...names: string[]) {
  for (const name of names) await world.register(name);
}
