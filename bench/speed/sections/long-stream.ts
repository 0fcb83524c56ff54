import { alternate, millisecondsOf } from '../measure';
import { figure } from '../report';
import type { Run } from '../run';
import { seedLongStream } from '../seed/stores';
import { Service } from '../sides/service';

/** The most that can follow a snapshot without causing the next: the slowest stream to load. */
const SINCE_SNAPSHOT = 23;

export async function longStream(run: Run): Promise<void> {
  const { plan, report } = run;
  const { dataDir } = await seedLongStream(run, plan.streamEvents, SINCE_SNAPSHOT);
  const compare = (when: string, times: Record<'old' | 'new', number[]>): void => {
    const old = report.samples(`${figure(plan.streamEvents)} events, ${when}`, 'ms', times.old);
    const young = report.samples(`A new account, ${when}`, 'ms', times.new);
    report.atMost('stream', `a new account, ${when}`, old / young, 1.2);
  };

  const service = await Service.start(run, dataDir);
  const running = await alternate(plan.rounds * 20, {
    old: () => millisecondsOf(() => service.verify('old')),
    new: () => millisecondsOf(() => service.verify('new')),
  });
  await service.stop();
  compare('in a running service', running);

  const first = async (name: string): Promise<number> => {
    const restarted = await Service.start(run, dataDir);
    return millisecondsOf(() => restarted.verify(name)).finally(() => restarted.stop());
  };
  const sides = { old: () => first('old'), new: () => first('new') };
  compare('as the first request after a restart', await alternate(plan.rounds * 2, sides));
}
