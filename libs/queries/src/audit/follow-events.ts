import { QueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import type { Recorded } from '@passledger/domain';
import { isAuthentic } from '@passledger/ledger';
import type { Feed, FeedStart } from '../feed';
import { ReadModelHandler } from '../read-model-handler';

export interface Following extends Feed<Recorded> {
  readonly isForged: (event: Recorded) => boolean;
}

/** Streams events as they are appended, starting at the cursor or else at `from`. */
@SentBy('auditor')
export class FollowEvents extends PassledgerQuery<FeedStart, Following> {}

@QueryHandler(FollowEvents)
export class FollowEventsHandler extends ReadModelHandler<FollowEvents> {
  async execute({ input }: FollowEvents): Promise<Following> {
    const { rawLog, keyring } = this.ledger;
    const cursor =
      input.cursor ?? (input.from === 'start' ? undefined : await this.projector.cursorAtEnd());
    // A bad cursor must be refused before the answer begins.
    await rawLog.readAll(cursor, 1);
    return {
      cursor,
      batches: (signal) => rawLog.subscribe(cursor, signal),
      isForged: (event) => !isAuthentic(event, keyring),
    };
  }
}
