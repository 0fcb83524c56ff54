import { Controller, Param } from '@nestjs/common';
import { ResendMail, SendTestMail, type TestMailResult } from '@passledger/commands';
import { Caller, Form, NamePath, ResendBody, TestMailBody, validated } from '@passledger/http';
import type { Page } from '@passledger/projections';
import {
  GetDashboard,
  ListAccountMail,
  ListMail,
  type MailItem,
  type TroubledStatus,
} from '@passledger/queries';
import type { VNode } from 'preact';
import { attempt, type Answer } from '../../answer';
import { PostForm, TextField } from '../../components/forms';
import { Callout, Card, type Tone } from '../../components/messages';
import { Call, PageRoute } from '../../page-route';
import { backTo, accountLinks } from '../accounts/account-parts';
import { NextPage, pageIn } from '../components/table';
import { ConsolePage } from '../console-page';
import { toPage } from '../notices';
import { accountPath } from '../sections';
import { MailTable } from './mail-table';

const DASHBOARD = { path: '/console/dashboard', label: 'the dashboard' };

@Controller('console')
export class MailPages {
  @PageRoute('GET', 'accounts/:name/mail', ListAccountMail)
  async listForAccount(
    @Call() { caller, form: query }: Call,
    @Param() { name }: NamePath,
  ): Promise<Answer> {
    const page = await caller.send(ListAccountMail, { ...pageIn(query), accountName: name });
    return { view: <AccountMailPage accountName={name} {...page} /> };
  }

  @PageRoute('POST', 'accounts/:name/mail', ResendMail)
  resendToAccount(@Call() call: Call, @Param() { name }: NamePath): Promise<Answer> {
    const { caller, form } = call;
    return attempt(
      () => resend(caller, form, `${accountPath(name)}/mail`),
      () => this.listForAccount(call, { name }),
    );
  }

  @PageRoute('GET', 'mail/waiting', ListMail)
  listWaiting(@Call() { caller, form: query }: Call): Promise<Answer> {
    return troubled(caller, 'waiting', query);
  }

  @PageRoute('GET', 'mail/refused', ListMail)
  listRefused(@Call() { caller, form: query }: Call): Promise<Answer> {
    return troubled(caller, 'refused', query);
  }

  @PageRoute('POST', 'mail/refused', ResendMail)
  resendRefused(@Call() call: Call): Promise<Answer> {
    const { caller, form } = call;
    return attempt(
      () => resend(caller, form, '/console/mail/refused'),
      () => this.listRefused(call),
    );
  }

  @PageRoute('GET', 'mail/test', SendTestMail)
  showTest(): Answer {
    return { view: <TestPage /> };
  }

  @PageRoute('POST', 'mail/test', SendTestMail)
  sendTest(@Call() { caller, form }: Call): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const body = validated(TestMailBody, { to: form.text('to') });
      return { view: <TestPage result={await caller.send(SendTestMail, body)} /> };
    };
    return attempt(act, () => this.showTest());
  }
}

async function resend(caller: Caller, form: Form, path: string): Promise<Answer> {
  await caller.send(ResendMail, validated(ResendBody, { id: form.text('id') }));
  return toPage(path, 'resent');
}

async function troubled(caller: Caller, status: TroubledStatus, query: Form): Promise<Answer> {
  const { items, next } = await caller.send(ListMail, { ...pageIn(query), status });
  const path = `/console/mail/${status}`;
  return {
    view: (
      <ConsolePage title={`Mail ${status}`} back={caller.may(GetDashboard) ? DASHBOARD : undefined}>
        <Card>
          <MailTable items={items} resendAt={path} namesReader />
          <NextPage path={path} next={next} />
        </Card>
      </ConsolePage>
    ),
  };
}

function AccountMailPage({
  accountName,
  items,
  next,
}: Page<MailItem> & { accountName: string }): VNode {
  const back = backTo(accountName);
  return (
    <ConsolePage
      title={`Mail to ${accountName}`}
      back={back}
      related={accountLinks({ accountName, erased: false })}
    >
      <Card>
        <p class="hint">
          “Sent” means that the mail server took it. A notice is sent again to the present
          addresses, and a link only while it still works.
        </p>
        <MailTable items={items} resendAt={`${back.path}/mail`} />
        <NextPage path={`${back.path}/mail`} next={next} />
      </Card>
    </ConsolePage>
  );
}

function TestPage({ result }: { result?: TestMailResult }): VNode {
  return (
    <ConsolePage title="Send a test mail" back={DASHBOARD} narrow>
      {result && <TestOutcome {...result} />}
      <Card>
        <PostForm>
          <TextField name="to" label="Mail address" required />
          <button>Send the test</button>
        </PostForm>
      </Card>
    </ConsolePage>
  );
}

function TestOutcome({ outcome, transport, why, serverReply }: TestMailResult): VNode {
  const [tone, heading]: [Tone, string] =
    outcome !== 'sent'
      ? ['bad', 'The mail was not sent']
      : transport === 'file'
        ? ['warning', 'No mail server is set, so it only went to a file']
        : ['good', 'The mail server took it. See that it arrives'];
  return (
    <Callout tone={tone}>
      <h2>{heading}</h2>
      {why && <p>{why}</p>}
      {serverReply && <p class="as-typed">The server said: {serverReply}</p>}
    </Callout>
  );
}
