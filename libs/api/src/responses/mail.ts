import type { NotificationKind, MailFailure, MailProblem } from '@passledger/domain';
import { MAIL_STATUSES, type MailItem } from '@passledger/queries';
import type { MailController } from '../routes/mail.controller';
import {
  choice,
  instant,
  integer,
  nullable,
  object,
  openChoice,
  optional,
  page,
  text,
  type Answers,
  type ShapeOf,
} from '../shapes';

const transport = choice(['smtp', 'file']);

const failure: ShapeOf<MailFailure> = object({
  problem: openChoice<MailProblem>(),
  affects: choice(['this-mail', 'all-mail']),
  replyCode: optional(text),
  errorCode: optional(text),
});

const mail: ShapeOf<MailItem> = object(
  {
    id: text,
    kind: openChoice<NotificationKind>(),
    accountName: nullable(text),
    causedAt: instant,
    updatedAt: instant,
    status: choice(MAIL_STATUSES),
    copiesSent: integer,
    copiesRefused: integer,
    transport: nullable(transport),
    failure: nullable(failure),
    why: nullable(text),
    resendsLeft: integer,
  },
  'Mail',
);

export const MAIL_ANSWERS: Answers<MailController> = {
  listAccountMail: page(mail),
  listMail: page(mail),
  resendMail: object({ id: text }),
  sendTestMail: object(
    {
      outcome: choice(['sent', 'refused', 'deferred']),
      transport,
      failure: nullable(failure),
      why: nullable(text),
      serverReply: nullable(text),
    },
    'TestMailResult',
  ),
};
