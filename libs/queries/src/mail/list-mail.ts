import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import {
  explainFailure,
  notificationId,
  MAX_RESENDS,
  type DropReason,
  type Instant,
  type Notification,
  type NotificationKind,
  type MailFailure,
  type MailTransport,
} from '@passledger/domain';
import { loadOpenAccount } from '@passledger/ledger';
import {
  keyBefore,
  pageOf,
  Projector,
  type Page,
  type PageRequest,
  type Tables,
} from '@passledger/projections';
import { ReadModelHandler } from '../read-model-handler';

export const MAIL_STATUSES = ['waiting', 'sent', 'refused', 'dropped'] as const;
export const TROUBLED_STATUSES = ['waiting', 'refused'] as const;
export type TroubledStatus = (typeof TROUBLED_STATUSES)[number];

/** A notification, and what has become of it. It names no address. */
export interface MailItem {
  readonly id: string;
  readonly kind: NotificationKind;
  /** Null for the security mailbox. */
  readonly accountName: string | null;
  readonly causedAt: Instant;
  readonly updatedAt: Instant;
  /** `refused` at any one of its addresses. */
  readonly status: (typeof MAIL_STATUSES)[number];
  readonly copiesSent: number;
  readonly copiesRefused: number;
  readonly transport: MailTransport | null;
  readonly failure: MailFailure | null;
  /** In a sentence, unless there is nothing to add to the status. */
  readonly why: string | null;
  readonly resendsLeft: number;
}

interface Row extends Notification, Omit<MailItem, 'id' | 'failure' | 'why' | 'resendsLeft'> {
  readonly sequence: number;
  readonly failure: string | null;
  readonly dropReason: DropReason | null;
  readonly resends: number;
}

/** Newest first. */
@SentBy('helpdesk', 'provisioner', 'security')
export class ListAccountMail extends PassledgerQuery<
  { accountName: string } & PageRequest,
  Page<MailItem>
> {}

@QueryHandler(ListAccountMail)
export class ListAccountMailHandler extends ReadModelHandler<ListAccountMail> {
  async execute({ input }: ListAccountMail): Promise<Page<MailItem>> {
    await loadOpenAccount(this.ledger, input.accountName);
    return this.projector.read((tables) =>
      pageOfMail(tables, 'outbox_by_account WHERE account = ?', [input.accountName], input),
    );
  }
}

/** The waiting or refused mail that the dashboard counts, newest first. */
@SentBy('viewer', 'auditor', 'helpdesk', 'provisioner', 'security')
export class ListMail extends PassledgerQuery<
  { status: TroubledStatus } & PageRequest,
  Page<MailItem>
> {}

@QueryHandler(ListMail)
export class ListMailHandler implements IQueryHandler<ListMail> {
  constructor(private readonly projector: Projector) {}

  execute({ input }: ListMail): Promise<Page<MailItem>> {
    const selection =
      input.status === 'waiting'
        ? `outbox_waiting WHERE status = 'waiting'`
        : `outbox_refused WHERE status = 'refused'`;
    return this.projector.read((tables) => pageOfMail(tables, selection, [], input));
  }
}

/** `selection` names its index, since the planner would rather walk every notification in order. */
function pageOfMail(
  tables: Tables,
  selection: string,
  values: string[],
  page: PageRequest,
): Page<MailItem> {
  const rows = tables.all<Row>(
    `SELECT sequence, cause_id AS causeId, kind, account AS accountName, caused_at AS causedAt,
            coalesce(updated_at, caused_at) AS updatedAt, status, sent AS copiesSent,
            refused AS copiesRefused, transport, drop_reason AS dropReason, resends,
            CASE status
              WHEN 'waiting' THEN coalesce((SELECT failure FROM mail_outage), deferral)
              WHEN 'refused' THEN refusal
            END AS failure
     FROM outbox INDEXED BY ${selection} AND sequence < ? ORDER BY sequence DESC LIMIT ? + 0`,
    ...values,
    Number(keyBefore(page, /^\d{1,15}$/) || Number.MAX_SAFE_INTEGER),
    page.limit + 1,
  );
  const { items, next } = pageOf(rows, page.limit, ({ sequence }) => String(sequence));
  return { items: items.map(itemOf), next };
}

function itemOf({ sequence, causeId, dropReason, resends, ...row }: Row): MailItem {
  const failure = row.failure === null ? null : (JSON.parse(row.failure) as MailFailure);
  return {
    id: notificationId({ ...row, causeId }),
    ...row,
    failure,
    why: failure ? explainFailure(failure) : whyNotSent(dropReason, row.transport),
    resendsLeft: MAX_RESENDS - resends,
  };
}

function whyNotSent(reason: DropReason | null, transport: MailTransport | null): string | null {
  if (reason === 'superseded') return 'It was out of date before it could be sent.';
  if (reason === 'no-recipient') return 'There was no address to send it to.';
  return transport === 'file' ? 'No mail server is set, so it only went to a file.' : null;
}
