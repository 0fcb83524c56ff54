import { Controller, Query, Req, type StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Caller, SignalFeedQuery, SignalsQuery, type AdmittedRequest } from '@passledger/http';
import type { ListedSignal, Page } from '@passledger/projections';
import { FollowSignals, ListSignals } from '@passledger/queries';
import { EventFeeds, FeedHeaders } from '../event-feeds';
import { Route } from '../route';

/** One subscriber must not take every feed, or no other would hear of a compromise. */
const FEEDS_PER_SUBSCRIBER = 25;

@ApiTags('Signals')
@Controller('v1/signals')
export class SignalsController {
  constructor(private readonly feeds: EventFeeds) {}

  @Route('GET', '', ListSignals, 200, 'List what has happened to accounts, oldest first')
  listSignals(
    @Caller() caller: Caller,
    @Query() { type, ...query }: SignalsQuery,
  ): Promise<Page<ListedSignal>> {
    return caller.send(ListSignals, { ...query, types: type });
  }

  @Route(
    'GET',
    'feed',
    FollowSignals,
    200,
    'Follow signals as server-sent events, one `Signal` each',
  )
  @FeedHeaders()
  followSignals(
    @Caller() caller: Caller,
    @Req() request: AdmittedRequest,
    @Query() { type, from }: SignalFeedQuery,
  ): Promise<StreamableFile> {
    return this.feeds.answer(
      request,
      FollowSignals,
      async (cursor) => ({
        ...(await caller.send(FollowSignals, { cursor, from, types: type })),
        messageOf: (signal: ListedSignal) => ({ id: signal.cursor, data: signal }),
      }),
      FEEDS_PER_SUBSCRIBER,
    );
  }
}
