import type { AccountView } from '@passledger/domain';
import type { Sources } from '@passledger/projections';
import {
  GetAccount,
  GetTimelinePage,
  ListAccountMail,
  ListPasswordUses,
  type AccountDetails,
  type SecondFactorsHeld,
} from '@passledger/queries';
import type { VNode } from 'preact';
import type { Link } from '../../components/document';
import { Badge, Facts } from '../../components/messages';
import { When } from '../../components/when';
import { Table } from '../components/table';
import { FACTORS, figure } from '../labels';
import { accountPath, type NavigationItem } from '../sections';

export function backTo(accountName: string): Link {
  return { path: accountPath(accountName), label: accountName };
}

/** Lists the pages about one account. */
export function accountLinks({
  accountName,
  erased,
}: Pick<AccountView, 'accountName' | 'erased'>): NavigationItem[] {
  const path = accountPath(accountName);
  const lasting = [
    { path, label: 'Overview', sends: GetAccount },
    { path: `${path}/timeline`, label: 'Timeline', sends: GetTimelinePage },
  ];
  if (erased) return lasting;
  return [
    ...lasting,
    { path: `${path}/password-uses`, label: 'Where it was used', sends: ListPasswordUses },
    { path: `${path}/mail`, label: 'Mail', sends: ListAccountMail },
  ];
}

export function fullName({ givenName, familyName }: AccountDetails): string {
  return [givenName, familyName].filter(Boolean).join(' ') || 'Not recorded';
}

export function OwnerFacts({ details }: { details: AccountDetails }): VNode {
  const { email, recoveryEmail, posix } = details;
  return (
    <Facts
      facts={[
        ['Name', fullName(details)],
        ['Mail address', email],
        ['Recovery address', recoveryEmail ?? 'None'],
        posix !== undefined && [
          'POSIX',
          `User ${posix.uidNumber}, group ${posix.gidNumber}, ${posix.homeDirectory}`,
        ],
      ]}
    />
  );
}

export function FactorList({ factors, recoveryCodesLeft }: SecondFactorsHeld): VNode {
  return (
    <ul class="rows">
      {factors.map(({ kind, name, addedAt, addedLately }) => (
        <li>
          {FACTORS[kind]}
          {name && `: ${name}`} {addedLately && <Badge tone="info">Added lately</Badge>}
          <span class="hint">
            Added <When at={addedAt} />
          </span>
        </li>
      ))}
      <li>Recovery codes left: {recoveryCodesLeft}</li>
    </ul>
  );
}

export function SourcesTable({
  caption,
  items,
  complete,
  most = 200,
}: Sources & { caption: string; most?: number }): VNode {
  return (
    <>
      <Table
        caption={caption}
        columns={['Where', 'Caller', 'Address', 'Result', 'Tries', 'First', 'Last']}
        empty="The access record has none."
        rows={items
          .slice(0, most)
          .map(({ action, system, caller, address, result, count, firstAt, lastAt }) => [
            action === 'sign-in' ? 'The portal' : (system ?? 'No system named'),
            caller,
            address ?? '–',
            result,
            figure(count),
            <When at={firstAt} />,
            <When at={lastAt} />,
          ])}
      />
      {items.length > most && (
        <p class="hint">
          These are the {most} most frequent of {figure(items.length)}.
        </p>
      )}
      {!complete && (
        <p class="hint">Not every try is counted: there are too many, or rows are missing.</p>
      )}
    </>
  );
}
