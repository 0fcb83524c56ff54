import { Readable } from 'node:stream';
import { Controller, Header, Param, Query, Req, StreamableFile } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiHeader, ApiTags } from '@nestjs/swagger';
import { fingerprintOf, parsePublicKey, type TimelineEntry } from '@passledger/audit';
import type { Checkpoint } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { Projector, type Page } from '@passledger/projections';
import { NamePath, PageQuery } from '../api/requests';
import { AccessGuard } from '../http/access-guard';
import { Field, oneOf } from '../http/fields';
import { Problem } from '../http/problem';
import { Route } from '../http/route';
import type { AdmittedRequest } from '../http/route-spec';
import { Feeds } from './feeds';
import { GetTimeline } from './get-timeline';
import { LogWatch } from './log-watch';

const AUDITOR = ['auditor'] as const;
const JSON_LINES = 'application/x-ndjson';
const EVENT_STREAM = 'text/event-stream';

export class FeedQuery {
  @Field(oneOf(['now', 'start']), {
    optional: true,
    description: 'Where to begin without a Last-Event-ID. By default, now.',
  })
  from?: 'now' | 'start';
}

export interface PublicKey {
  /** PEM. */
  readonly publicKey: string;
  readonly fingerprint: string;
  readonly installationId: string;
}

@ApiTags('Audit')
@Controller('v1')
export class AuditTrailController {
  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
    private readonly queries: QueryBus,
    private readonly guard: AccessGuard,
    private readonly watch: LogWatch,
    private readonly feeds: Feeds,
  ) {}

  @Route('GET', 'audit/export', {
    access: AUDITOR,
    summary: 'Download the whole log with a signed checkpoint',
  })
  exportLog(@Req() request: AdmittedRequest): StreamableFile {
    const body = request.method === 'HEAD' ? Readable.from([]) : this.watch.export(request.caller);
    return new StreamableFile(body, {
      type: JSON_LINES,
      disposition: 'attachment; filename="passledger-audit.jsonl"',
    });
  }

  @Route('GET', 'audit/public-key', {
    access: AUDITOR,
    summary: 'Read the key that checkpoints are signed with',
  })
  getPublicKey(): PublicKey {
    const { publicKey, installationId } = this.ledger.keyring;
    return { publicKey, fingerprint: fingerprintOf(parsePublicKey(publicKey)), installationId };
  }

  @Route('GET', 'audit/checkpoint', { access: AUDITOR, summary: 'Read the latest checkpoint' })
  async getCheckpoint(): Promise<Checkpoint> {
    const latest = await this.watch.latest();
    if (latest) return latest;
    throw new Problem({ code: 'not-found', detail: 'No checkpoint has been signed yet.' });
  }

  @Route('GET', 'audit/feed', { access: AUDITOR, summary: 'Follow the log as server-sent events' })
  @ApiHeader({ name: 'Last-Event-ID', required: false })
  // Asks nginx to pass each event on at once.
  @Header('x-accel-buffering', 'no')
  async followEvents(
    @Req() request: AdmittedRequest,
    @Query() { from }: FeedQuery,
  ): Promise<StreamableFile> {
    if (request.method === 'HEAD')
      return new StreamableFile(Readable.from([]), { type: EVENT_STREAM });
    const resumed = request.headers['last-event-id']?.toString() || undefined;
    const cursor = resumed ?? (from === 'start' ? undefined : await this.projector.cursorAtEnd());
    const feed = await this.feeds.follow(cursor, () => this.guard.admit(request, AUDITOR));
    return new StreamableFile(feed, { type: EVENT_STREAM });
  }

  @Route('GET', 'accounts/:name/timeline', {
    access: AUDITOR,
    summary: "Read an account's life in plain words",
  })
  getTimeline(@Param() path: NamePath, @Query() page: PageQuery): Promise<Page<TimelineEntry>> {
    return this.queries.execute(new GetTimeline(path.name, page));
  }
}
