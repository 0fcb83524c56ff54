import { Readable } from 'node:stream';
import { Controller, Param, Query, Req, StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { TimelineEntry } from '@passledger/audit';
import type { Checkpoint, Recorded } from '@passledger/domain';
import {
  AnnexQuery,
  Caller,
  FeedQuery,
  NamePath,
  PageQuery,
  type AdmittedRequest,
} from '@passledger/http';
import type { Page } from '@passledger/projections';
import {
  ExportAnnex,
  ExportLog,
  FollowEvents,
  GetCheckpoint,
  GetPublicKey,
  GetTimeline,
  type PublicKey,
} from '@passledger/queries';
import { EventFeeds, FeedHeaders, type FeedMessage } from '../event-feeds';
import { Route } from '../route';

const JSON_LINES = 'application/x-ndjson';

@ApiTags('Audit')
@Controller('v1')
export class AuditTrailController {
  constructor(private readonly feeds: EventFeeds) {}

  @Route('GET', 'audit/export', ExportLog, 200, 'Download the whole log with a signed checkpoint')
  async exportLog(
    @Caller() caller: Caller,
    @Req() request: AdmittedRequest,
  ): Promise<StreamableFile> {
    const body = request.method === 'HEAD' ? Readable.from([]) : await caller.send(ExportLog, {});
    return jsonLines(body, 'passledger-audit.jsonl');
  }

  @Route('GET', 'audit/annex', ExportAnnex, 200, "Download an export's notes and access record")
  async exportAnnex(
    @Caller() caller: Caller,
    @Req() request: AdmittedRequest,
    @Query() query: AnnexQuery,
  ): Promise<StreamableFile> {
    const body =
      request.method === 'HEAD' ? Readable.from([]) : await caller.send(ExportAnnex, query);
    return jsonLines(body, 'passledger-annex.jsonl');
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
  @FeedHeaders()
  followEvents(
    @Caller() caller: Caller,
    @Req() request: AdmittedRequest,
    @Query() { from }: FeedQuery,
  ): Promise<StreamableFile> {
    return this.feeds.answer(request, FollowEvents, async (cursor) => {
      const { isForged, ...feed } = await caller.send(FollowEvents, { cursor, from });
      const messageOf = (event: Recorded): FeedMessage =>
        isForged(event) ? forgedMessage(event) : { id: event.cursor, data: event };
      return { ...feed, messageOf };
    });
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

/** For a forged event only its position is sent, because its content cannot be trusted. */
function forgedMessage({ stream, revision, position, cursor }: Recorded): FeedMessage {
  return { id: cursor, event: 'forged', data: { stream, revision, position } };
}

function jsonLines(body: Readable, file: string): StreamableFile {
  const disposition = `attachment; filename="${file}"`;
  return new StreamableFile(body, { type: JSON_LINES, disposition });
}
