import { Readable } from 'node:stream';
import { Controller, Header, Param, Query, Req, StreamableFile } from '@nestjs/common';
import { ApiHeader, ApiTags } from '@nestjs/swagger';
import type { TimelineEntry } from '@passledger/audit';
import type { Checkpoint } from '@passledger/domain';
import { Caller, Field, NamePath, oneOf, PageQuery, type AdmittedRequest } from '@passledger/http';
import type { Page } from '@passledger/projections';
import {
  ExportLog,
  FollowEvents,
  GetCheckpoint,
  GetPublicKey,
  GetTimeline,
  type PublicKey,
} from '@passledger/queries';
import { BearerGuard } from '../bearer-guard';
import { EventFeeds } from '../event-feeds';
import { Route } from '../route';

const JSON_LINES = 'application/x-ndjson';
const EVENT_STREAM = 'text/event-stream';

class FeedQuery {
  @Field(oneOf(['now', 'start']), {
    optional: true,
    description: 'Where to begin without a Last-Event-ID. By default, now.',
  })
  from?: 'now' | 'start';
}

@ApiTags('Audit')
@Controller('v1')
export class AuditTrailController {
  constructor(
    private readonly guard: BearerGuard,
    private readonly feeds: EventFeeds,
  ) {}

  @Route('GET', 'audit/export', ExportLog, 200, 'Download the whole log with a signed checkpoint')
  async exportLog(
    @Caller() caller: Caller,
    @Req() request: AdmittedRequest,
  ): Promise<StreamableFile> {
    const body = request.method === 'HEAD' ? Readable.from([]) : await caller.send(ExportLog, {});
    return new StreamableFile(body, {
      type: JSON_LINES,
      disposition: 'attachment; filename="passledger-audit.jsonl"',
    });
  }

  @Route(
    'GET',
    'audit/public-key',
    GetPublicKey,
    200,
    'Read the key that checkpoints are signed with',
  )
  getPublicKey(@Caller() caller: Caller): Promise<PublicKey> {
    return caller.send(GetPublicKey, {});
  }

  @Route('GET', 'audit/checkpoint', GetCheckpoint, 200, 'Read the latest checkpoint')
  getCheckpoint(@Caller() caller: Caller): Promise<Checkpoint> {
    return caller.send(GetCheckpoint, {});
  }

  @Route('GET', 'audit/feed', FollowEvents, 200, 'Follow the log as server-sent events')
  @ApiHeader({ name: 'Last-Event-ID', required: false })
  // Asks nginx to pass each event on at once.
  @Header('x-accel-buffering', 'no')
  async followEvents(
    @Caller() caller: Caller,
    @Req() request: AdmittedRequest,
    @Query() { from }: FeedQuery,
  ): Promise<StreamableFile> {
    if (request.method === 'HEAD')
      return new StreamableFile(Readable.from([]), { type: EVENT_STREAM });
    const cursor = request.headers['last-event-id']?.toString() || undefined;
    const following = await caller.send(FollowEvents, { cursor, from });
    const feed = this.feeds.follow(following, () =>
      this.guard.admit(request, { sends: FollowEvents }),
    );
    return new StreamableFile(feed, { type: EVENT_STREAM });
  }

  @Route(
    'GET',
    'accounts/:name/timeline',
    GetTimeline,
    200,
    "Read an account's life in plain words",
  )
  getTimeline(
    @Caller() caller: Caller,
    @Param() path: NamePath,
    @Query() page: PageQuery,
  ): Promise<Page<TimelineEntry>> {
    return caller.send(GetTimeline, { ...page, accountName: path.name });
  }
}
