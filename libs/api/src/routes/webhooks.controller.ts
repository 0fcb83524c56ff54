import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  CreateWebhook,
  RemoveWebhook,
  ReplaceWebhookSecret,
  ReplayWebhook,
  ResumeWebhook,
  SkipWebhookSignal,
  TestWebhook,
  type CreatedWebhook,
  type ReplacedWebhookSecret,
  type WebhookTestResult,
} from '@passledger/commands';
import {
  Caller,
  CreateWebhookBody,
  PageQuery,
  WebhookPath,
  WebhookReplayBody,
  WebhookSkipBody,
} from '@passledger/http';
import type { Page } from '@passledger/projections';
import { GetWebhook, ListWebhooks, type WebhookSummary } from '@passledger/queries';
import { Route } from '../route';

@ApiTags('Webhooks')
@Controller('v1/webhooks')
export class WebhooksController {
  @Route('POST', '', CreateWebhook, 201, 'Create a webhook; its secret is shown once')
  createWebhook(
    @Caller() caller: Caller,
    @Body() body: CreateWebhookBody,
  ): Promise<CreatedWebhook> {
    return caller.send(CreateWebhook, body);
  }

  @Route('GET', '', ListWebhooks, 200, 'List webhooks')
  listWebhooks(@Caller() caller: Caller, @Query() query: PageQuery): Promise<Page<WebhookSummary>> {
    return caller.send(ListWebhooks, query);
  }

  @Route('GET', ':id', GetWebhook, 200, "Read a webhook's state, backlog and last failure")
  getWebhook(@Caller() caller: Caller, @Param() path: WebhookPath): Promise<WebhookSummary> {
    return caller.send(GetWebhook, path);
  }

  @Route('POST', ':id/test', TestWebhook, 200, 'Send a test message, and see what became of it', {
    ignoresIdempotencyKey: true,
  })
  testWebhook(@Caller() caller: Caller, @Param() path: WebhookPath): Promise<WebhookTestResult> {
    return caller.send(TestWebhook, path);
  }

  @Route('POST', ':id/resume', ResumeWebhook, 204, 'Resume a paused or failing webhook at once')
  resumeWebhook(@Caller() caller: Caller, @Param() path: WebhookPath): Promise<undefined> {
    return caller.send(ResumeWebhook, path);
  }

  @Route('POST', ':id/skip', SkipWebhookSignal, 204, 'Give up on the oldest waiting signal')
  skipWebhookSignal(
    @Caller() caller: Caller,
    @Param() path: WebhookPath,
    @Body() body: WebhookSkipBody,
  ): Promise<undefined> {
    return caller.send(SkipWebhookSignal, { ...body, id: path.id });
  }

  @Route('POST', ':id/replay', ReplayWebhook, 204, 'Deliver the signals since a time again')
  replayWebhook(
    @Caller() caller: Caller,
    @Param() path: WebhookPath,
    @Body() body: WebhookReplayBody,
  ): Promise<undefined> {
    return caller.send(ReplayWebhook, { ...body, id: path.id });
  }

  @Route(
    'POST',
    ':id/secret',
    ReplaceWebhookSecret,
    201,
    "Replace the secret, with a day's overlap",
  )
  replaceWebhookSecret(
    @Caller() caller: Caller,
    @Param() path: WebhookPath,
  ): Promise<ReplacedWebhookSecret> {
    return caller.send(ReplaceWebhookSecret, path);
  }

  @Route('DELETE', ':id', RemoveWebhook, 204, 'Remove a webhook')
  removeWebhook(@Caller() caller: Caller, @Param() path: WebhookPath): Promise<undefined> {
    return caller.send(RemoveWebhook, path);
  }
}
