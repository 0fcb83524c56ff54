import { isDeepStrictEqual } from 'node:util';
import type { Recorded, Sealed } from '@passledger/domain';
import { StartError } from '../start-error';
import type { EventLog } from '../event-log';
import { pagesOfLog } from '../paging';

const EVENTS_PER_APPEND = 20;

/** The events that both logs begin with. */
interface CommonStart {
  readonly count: number;
  readonly sourceCursor: string | undefined;
  readonly sourceGoesOn: boolean;
  readonly targetGoesOn: boolean;
}

export async function compareLogs(
  source: EventLog,
  target: EventLog,
  progress: (count: number) => void,
): Promise<CommonStart> {
  const [sources, targets] = [eventsOf(source), eventsOf(target)];
  let sourceCursor: string | undefined;
  for (let count = 0; ; count++) {
    const [{ value: ours }, { value: theirs }] = await Promise.all([
      sources.next(),
      targets.next(),
    ]);
    if (!ours || !theirs || !isDeepStrictEqual(withoutPosition(ours), withoutPosition(theirs))) {
      return { count, sourceCursor, sourceGoesOn: !!ours, targetGoesOn: !!theirs };
    }
    sourceCursor = ours.cursor;
    progress(count + 1);
  }
}

/** One append at a time, since that is what keeps the order across streams. */
export async function copyEvents(
  source: EventLog,
  target: EventLog,
  done: CommonStart,
  progress: (count: number) => void,
): Promise<void> {
  let { count } = done;
  for await (const page of pagesOfLog(source, done.sourceCursor)) {
    for (const run of runsOf(page)) {
      const isWhole = run.every(({ id, type, data }: Partial<Sealed>) => id && type && data);
      if (!isWhole || (await target.append(run.map(withoutPosition))) === 'conflict') {
        throw new StartError(
          `Stream ${run[0].stream} cannot be copied from revision ${run[0].revision}: the source is damaged there, or something else is writing to the target.`,
        );
      }
      progress((count += run.length));
    }
  }
}

async function* eventsOf(log: EventLog): AsyncGenerator<Recorded, undefined> {
  for await (const page of pagesOfLog(log)) yield* page;
}

/** Groups consecutive events of one stream, so that each group can be one append. */
function runsOf(events: readonly Recorded[]): [Recorded, ...Recorded[]][] {
  const runs: [Recorded, ...Recorded[]][] = [];
  for (const event of events) {
    const run = runs.at(-1);
    if (run?.[0].stream === event.stream && run.length < EVENTS_PER_APPEND) run.push(event);
    else runs.push([event]);
  }
  return runs;
}

function withoutPosition({ position, cursor, ...event }: Recorded): Sealed {
  return event;
}
