import { Readable } from 'node:stream';
import { Controller, Header, Param, Query, Req, StreamableFile } from '@nestjs/common';
import { ApiHeader, ApiTags } from '@nestjs/swagger';
import type { TimelineEntry } from '@passledger/audit';
import type { Checkpoint } from '@passledger/domain';
import {
  Caller,
  Field,
  HttpController,
  NamePath,
  oneOf,
  PageQuery,
  type AdmittedRequest,
} from '@passledger/http';
import type { Context } from '@passledger/ledger';
import {
  ExportLog,
  FollowEvents,
  GetCheckpoint,
  GetPublicKey,
  GetTimeline,
  type Page,
  type PublicKey,
} from '@passledger/projections';
import { BearerGuard } from '../bearer-guard';
import { Feeds } from '../feeds';
import { Route } from '../route';

const JSON_LINES = 'application/x-ndjson';
const EVENT_STREAM = 'text/event-stream';

export class FeedQuery {
  @Field(oneOf(['now', 'start']), {
    optional: true,
    description: 'Where to begin without a Last-Event-ID. By default, now.',
  })
  from?: 'now' | 'start';
}

@ApiTags('Audit')
@Controller('v1')
export class AuditTrailController extends HttpController {
  constructor(
    private readonly guard: BearerGuard,
    private readonly feeds: Feeds,
  ) {
    super();
  }

  @Route('GET', 'audit/export', {
    sends: ExportLog,
    summary: 'Download the whole log with a signed checkpoint',
  })
  async exportLog(@Req() request: AdmittedRequest): Promise<StreamableFile> {
    const body =
      request.method === 'HEAD'
        ? Readable.from([])
        : await this.bus.send(new ExportLog(request.caller, {}));
    return new StreamableFile(body, {
      type: JSON_LINES,
      disposition: 'attachment; filename="passledger-audit.jsonl"',
    });
  }

  @Route('GET', 'audit/public-key', {
    sends: GetPublicKey,
    summary: 'Read the key that checkpoints are signed with',
  })
  getPublicKey(@Caller() context: Context): Promise<PublicKey> {
    return this.bus.send(new GetPublicKey(context, {}));
  }

  @Route('GET', 'audit/checkpoint', { sends: GetCheckpoint, summary: 'Read the latest checkpoint' })
  getCheckpoint(@Caller() context: Context): Promise<Checkpoint> {
    return this.bus.send(new GetCheckpoint(context, {}));
  }

  @Route('GET', 'audit/feed', {
    sends: FollowEvents,
    summary: 'Follow the log as server-sent events',
  })
  @ApiHeader({ name: 'Last-Event-ID', required: false })
  // Asks nginx to pass each event on at once.
  @Header('x-accel-buffering', 'no')
  async followEvents(
    @Req() request: AdmittedRequest,
    @Query() { from }: FeedQuery,
  ): Promise<StreamableFile> {
    if (request.method === 'HEAD')
      return new StreamableFile(Readable.from([]), { type: EVENT_STREAM });
    const cursor = request.headers['last-event-id']?.toString() || undefined;
    const following = await this.bus.send(new FollowEvents(request.caller, { cursor, from }));
    const feed = this.feeds.follow(following, () =>
      this.guard.admit(request, { sends: FollowEvents }),
    );
    return new StreamableFile(feed, { type: EVENT_STREAM });
  }

  @Route('GET', 'accounts/:name/timeline', {
    sends: GetTimeline,
    summary: "Read an account's life in plain words",
  })
  getTimeline(
    @Caller() context: Context,
    @Param() path: NamePath,
    @Query() page: PageQuery,
  ): Promise<Page<TimelineEntry>> {
    return this.bus.send(new GetTimeline(context, { ...page, accountName: path.name }));
  }
}
