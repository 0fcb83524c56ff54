import { Controller, Inject, Param } from '@nestjs/common';
import {
  CreateWebhook,
  RemoveWebhook,
  ReplaceWebhookSecret,
  ReplayWebhook,
  ResumeWebhook,
  SkipWebhookSignal,
  TestWebhook,
} from '@passledger/commands';
import { startOfDay } from '@passledger/domain';
import {
  Caller,
  CreateWebhookBody,
  HTTP_SETTINGS,
  validated,
  WebhookPath,
  WebhookReplayBody,
  WebhookSkipBody,
  type HttpSettings,
} from '@passledger/http';
import { GetWebhook, ListWebhooks } from '@passledger/queries';
import { attempt, type Answer } from '../../answer';
import { Call, PageRoute } from '../../page-route';
import { requireConfirmation } from '../components/irreversible-action';
import { confirmPassword } from '../components/own-password';
import { pageIn } from '../components/table';
import { toPage } from '../notices';
import {
  NewWebhookPage,
  WebhookPage,
  webhookPath,
  WebhookSecretPage,
  WebhooksPage,
} from './webhook-views';

@Controller('console/webhooks')
export class WebhookPages {
  constructor(@Inject(HTTP_SETTINGS) private readonly settings: HttpSettings) {}

  @PageRoute('GET', '', ListWebhooks)
  async list(@Call() { caller, form: query }: Call): Promise<Answer> {
    return { view: <WebhooksPage {...await caller.send(ListWebhooks, pageIn(query))} /> };
  }

  @PageRoute('GET', '_new', CreateWebhook)
  showNew(): Answer {
    return { view: <NewWebhookPage /> };
  }

  @PageRoute('POST', '_new', CreateWebhook)
  create(@Call() { caller, session, form }: Call): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const body = validated(CreateWebhookBody, {
        name: form.text('name'),
        url: form.text('url'),
        types: form.has('types') ? form.all('types') : undefined,
      });
      await confirmPassword(caller, session, form);
      return { view: <WebhookSecretPage {...await caller.send(CreateWebhook, body)} /> };
    };
    return attempt(act, () => this.showNew());
  }

  @PageRoute('GET', ':id', GetWebhook)
  async show(@Caller() caller: Caller, @Param() { id }: WebhookPath): Promise<Answer> {
    return { view: <WebhookPage webhook={await caller.send(GetWebhook, { id })} /> };
  }

  @PageRoute('POST', ':id/test', TestWebhook)
  async test(@Caller() caller: Caller, @Param() { id }: WebhookPath): Promise<Answer> {
    const test = await caller.send(TestWebhook, { id });
    return { view: <WebhookPage webhook={await caller.send(GetWebhook, { id })} test={test} /> };
  }

  @PageRoute('POST', ':id/resume', ResumeWebhook)
  async resume(@Caller() caller: Caller, @Param() { id }: WebhookPath): Promise<Answer> {
    await caller.send(ResumeWebhook, { id });
    return toPage(webhookPath(id), 'webhook-resumed');
  }

  @PageRoute('POST', ':id/skip', SkipWebhookSignal)
  skip(@Call() { caller, form }: Call, @Param() { id }: WebhookPath): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const { signalId } = validated(WebhookSkipBody, { signalId: form.text('signalId') });
      await caller.send(SkipWebhookSignal, { id, signalId });
      return toPage(webhookPath(id), 'signal-skipped');
    };
    return attempt(act, () => this.show(caller, { id }));
  }

  @PageRoute('POST', ':id/replay', ReplayWebhook)
  replay(@Call() { caller, form }: Call, @Param() { id }: WebhookPath): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const { since } = validated(WebhookReplayBody, {
        since: startOfDay(form.text('since'), this.settings.timeZone),
      });
      await caller.send(ReplayWebhook, { id, since });
      return toPage(webhookPath(id), 'webhook-replayed');
    };
    return attempt(act, () => this.show(caller, { id }));
  }

  @PageRoute('POST', ':id/secret', ReplaceWebhookSecret)
  replaceSecret(@Call() call: Call, @Param() { id }: WebhookPath): Promise<Answer> {
    const { caller, session, form } = call;
    const act = async (): Promise<Answer> => {
      await confirmPassword(caller, session, form);
      const replaced = await caller.send(ReplaceWebhookSecret, { id });
      return { view: <WebhookSecretPage id={id} {...replaced} /> };
    };
    return attempt(act, () => this.show(caller, { id }));
  }

  @PageRoute('POST', ':id/removal', RemoveWebhook)
  remove(@Call() { caller, form }: Call, @Param() { id }: WebhookPath): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      requireConfirmation(form);
      await caller.send(RemoveWebhook, { id });
      return toPage('/console/webhooks', 'webhook-removed');
    };
    return attempt(act, () => this.show(caller, { id }));
  }
}
