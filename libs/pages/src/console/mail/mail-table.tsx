import { ResendMail } from '@passledger/commands';
import type { NotificationKind } from '@passledger/domain';
import type { MailItem } from '@passledger/queries';
import type { VNode } from 'preact';
import { PostForm } from '../../components/forms';
import { Badge, type Tone } from '../../components/messages';
import { When } from '../../components/when';
import { AccountLink, Table } from '../components/table';
import { useMay } from '../console-page';

const NOTIFICATIONS: Record<NotificationKind, string> = {
  'claim-link': 'Link to an issued password',
  'recovery-link': 'Recovery link',
  'address-link': 'Link to confirm an address',
  'reset-notice': 'Notice of a reset',
  'change-notice': 'Notice of a new password',
  'contact-notice': 'Notice of a new address',
  'questions-notice': 'Notice of new questions',
  'factor-notice': 'Notice about a second factor',
  'lock-notice': 'Notice of a lock',
  'import-notice': 'Notice of an import',
  'group-notice': 'Notice of a group password',
  'requirements-notice': 'A system’s requirements',
  'expiry-reminder': 'Reminder of expiry',
  'expired-notice': 'Notice of an expired password',
  'end-reminder': 'Reminder of the account’s end',
  'recovery-declined': 'Why recovery is not possible',
  'compromise-owner': 'Compromise, to the owner',
  'compromise-supervisor': 'Compromise, to the supervisor',
  'compromise-security': 'Compromise, to security',
  'integrity-alarm': 'Integrity alarm',
  'admin-key-alert': 'Alert of an administrator’s key',
  'webhook-alert': 'Alert of a paused webhook',
  'spread-alert': 'Alert of widespread failures',
};

const STATUSES: Record<MailItem['status'], { label: string; tone: Tone }> = {
  waiting: { label: 'Waiting', tone: 'warning' },
  sent: { label: 'Sent', tone: 'good' },
  refused: { label: 'Refused', tone: 'bad' },
  dropped: { label: 'Dropped', tone: 'info' },
};

interface Props {
  readonly items: readonly MailItem[];
  /** Where "Send again" posts. */
  readonly resendAt: string;
  readonly namesReader?: boolean;
}

export function MailTable({ items, resendAt, namesReader = false }: Props): VNode {
  const resends = useMay()(ResendMail);
  return (
    <Table
      caption="Mail, newest first"
      columns={['Time', namesReader && 'For', 'Mail', 'Status', resends && 'Action']}
      empty="There is no such mail."
      rows={items.map((item) => [
        <When at={item.causedAt} />,
        item.accountName ? <AccountLink name={item.accountName} /> : 'Security mailbox',
        NOTIFICATIONS[item.kind],
        <Status {...item} />,
        <SendAgain item={item} action={resendAt} />,
      ])}
    />
  );
}

function Status({ status, transport, why, copiesSent }: MailItem): VNode {
  const { label, tone } =
    status === 'sent' && transport === 'file'
      ? ({ label: 'In a file', tone: 'info' } as const)
      : STATUSES[status];
  return (
    <span class="sentence">
      <Badge tone={tone}>{label}</Badge>{' '}
      <span class="hint">
        {why}
        {status === 'refused' && copiesSent > 0 && ' Another of its addresses took it.'}
      </span>
    </span>
  );
}

function SendAgain({ item, action }: { item: MailItem; action: string }): VNode | null {
  if (item.status === 'waiting' || item.resendsLeft === 0) return null;
  return (
    <PostForm action={action}>
      <button class="quiet" name="id" value={item.id}>
        Send again<span class="unseen"> ({NOTIFICATIONS[item.kind]})</span>
      </button>
    </PostForm>
  );
}
