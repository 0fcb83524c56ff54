import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { ResendMail, SendTestMail, type TestMailResult } from '@passledger/commands';
import { Caller, MailQuery, NamePath, PageQuery, ResendBody, TestMailBody } from '@passledger/http';
import type { Page } from '@passledger/projections';
import { ListAccountMail, ListMail, type MailItem } from '@passledger/queries';
import { Route } from '../route';

@ApiTags('Mail')
@Controller('v1')
export class MailController {
  @Route('GET', 'accounts/:name/mail', ListAccountMail, 200, 'List the mail to an account')
  listAccountMail(
    @Caller() caller: Caller,
    @Param() path: NamePath,
    @Query() page: PageQuery,
  ): Promise<Page<MailItem>> {
    return caller.send(ListAccountMail, { ...page, accountName: path.name });
  }

  @Route('GET', 'mail', ListMail, 200, 'List the mail that is waiting or was refused')
  listMail(@Caller() caller: Caller, @Query() query: MailQuery): Promise<Page<MailItem>> {
    return caller.send(ListMail, query);
  }

  @Route('POST', 'mail/resends', ResendMail, 201, 'Send a mail again')
  resendMail(@Caller() caller: Caller, @Body() body: ResendBody): Promise<{ id: string }> {
    return caller.send(ResendMail, body);
  }

  @Route('POST', 'mail/tests', SendTestMail, 200, 'Send a test mail, and see the answer', {
    ignoresIdempotencyKey: true,
  })
  sendTestMail(@Caller() caller: Caller, @Body() body: TestMailBody): Promise<TestMailResult> {
    return caller.send(SendTestMail, body);
  }
}
