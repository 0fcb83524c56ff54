import { Controller } from '@nestjs/common';
import { RegisterAccount } from '@passledger/commands';
import { ROLES } from '@passledger/domain';
import {
  accountsAsCsv,
  AccountsCsvQuery,
  AccountsQuery,
  Caller,
  validated,
  type Form,
} from '@passledger/http';
import type { Page } from '@passledger/projections';
import {
  FindAccounts,
  GetAccount,
  GetAccountDetails,
  ListAccounts,
  type AccountDetails,
  type AccountSummary,
} from '@passledger/queries';
import type { VNode } from 'preact';
import { withQuery, type Answer } from '../../answer';
import { Card } from '../../components/messages';
import { When } from '../../components/when';
import { Call, PageRoute } from '../../page-route';
import { textsIn, useVisit } from '../../visit';
import { ChoiceFilter, choicesOf, DayFilter, listing, TextFilter } from '../components/filters';
import { AccountLink, NextPage, pageIn, Table } from '../components/table';
import { Action, ConsolePage, useMay } from '../console-page';
import { FACTORS, STANDING_BADGES, STATES } from '../labels';
import { StateBadges } from './account-facts';
import { fullName } from './account-parts';

const ONLY = {
  locked: 'Locked',
  suspended: 'Suspended',
  compromised: 'Compromised',
  ended: 'Past their end date',
};
const YES_OR_NO = { true: 'Yes', false: 'No' };
const RARER = [
  'only',
  'state',
  'secondFactor',
  'role',
  'suspendedFrom',
  'withinDates',
  'expiresAfter',
  'expiresBy',
  'expiresBeforeEnd',
];
const FILTERS = ['search', 'prefix', 'standing', ...RARER];

type Found = AccountSummary & { readonly details?: AccountDetails };

@Controller('console')
export class AccountsPages {
  @PageRoute('GET', 'accounts', GetAccount)
  list(@Call() { caller, form: query }: Call): Promise<Answer> {
    const read = async (): Promise<Page<Found>> => {
      const filter = validated(AccountsQuery, { ...filterIn(query), ...pageIn(query) });
      const page = await caller.send(
        caller.may(ListAccounts) ? ListAccounts : FindAccounts,
        filter,
      );
      // Only a search reads personal details, which staff need to tell namesakes apart.
      if (filter.search === undefined || !caller.may(GetAccountDetails)) return page;
      return { ...page, items: await Promise.all(page.items.map((each) => named(caller, each))) };
    };
    return listing(read, (page) => <AccountsPage {...page} />);
  }

  @PageRoute('GET', 'accounts.csv', ListAccounts)
  async download(@Call() { caller, form: query }: Call): Promise<Answer> {
    return { data: await accountsAsCsv(caller, validated(AccountsCsvQuery, filterIn(query))) };
  }
}

function filterIn(query: Form): object {
  const { only, ...filter } = textsIn(query, FILTERS);
  return only && Object.hasOwn(ONLY, only) ? { ...filter, [only]: true } : filter;
}

function labelsOf(badges: Record<string, { label: string }>): Record<string, string> {
  return Object.fromEntries(Object.entries(badges).map(([key, { label }]) => [key, label]));
}

/** An account that is damaged, or was erased just now, must not hide the others. */
async function named(caller: Caller, account: AccountSummary): Promise<Found> {
  const reading = caller.send(GetAccountDetails, { accountName: account.accountName });
  return { ...account, details: await reading.catch(() => undefined) };
}

function AccountsPage({ items, next }: Page<Found>): VNode {
  const { query } = useVisit();
  const isAsked = query.text('search') ?? query.text('prefix');
  const lists = useMay()(ListAccounts);
  const isNamed = items.some(({ details }) => details);
  return (
    <ConsolePage
      title="Accounts"
      actions={
        <>
          <Action
            sends={ListAccounts}
            path={withQuery('/console/accounts.csv', textsIn(query, FILTERS))}
            label="Download as CSV"
          />
          <Action
            sends={RegisterAccount}
            path="/console/accounts/_new"
            label="Register an account"
            main
          />
        </>
      }
    >
      <Card>
        <Search />
        <Table
          caption="Accounts"
          columns={[
            'Account',
            isNamed && 'Name',
            isNamed && 'Mail address',
            'State',
            'Second factor',
            'Password set',
            'Expires',
          ]}
          empty={`${lists || isAsked ? 'No account matches. ' : ''}A search needs a whole address, or whole words of a name.`}
          rows={items.map(({ details, ...account }) => [
            <AccountLink name={account.accountName} />,
            details && fullName(details),
            details?.email,
            <StateBadges {...account} />,
            [...new Set(account.secondFactors)].map((kind) => FACTORS[kind]).join(', ') || 'None',
            <When at={account.password.setAt} />,
            <When at={account.password.expiresAt} />,
          ])}
        />
        <NextPage path="/console/accounts" next={next} filters={FILTERS} />
      </Card>
    </ConsolePage>
  );
}

function Search(): VNode {
  const { query, href } = useVisit();
  const lists = useMay()(ListAccounts);
  return (
    <form action={href('/console/accounts')} role="search">
      <div class="filters">
        <TextFilter name="search" label="Name or mail address" />
        <TextFilter name="prefix" label="Account name starts with" />
        {lists && (
          <ChoiceFilter name="standing" label="Standing" options={labelsOf(STANDING_BADGES)} />
        )}
        <button>Find</button>
      </div>
      {lists && (
        <details open={RARER.some((name) => query.text(name))}>
          <summary>More filters</summary>
          <div class="filters">
            <ChoiceFilter name="only" label="Only those" options={ONLY} />
            <ChoiceFilter name="state" label="Password" options={labelsOf(STATES)} />
            <ChoiceFilter name="secondFactor" label="Second factor" options={YES_OR_NO} />
            <ChoiceFilter name="withinDates" label="Started and not ended" options={YES_OR_NO} />
            <ChoiceFilter name="role" label="Staff role" options={choicesOf(ROLES)} />
            <TextFilter name="suspendedFrom" label="Suspended from system" />
            <DayFilter name="expiresAfter" label="Expires after (UTC)" />
            <DayFilter name="expiresBy" label="Expires by (UTC)" />
            <ChoiceFilter
              name="expiresBeforeEnd"
              label="Expires before it ends"
              options={YES_OR_NO}
            />
          </div>
        </details>
      )}
    </form>
  );
}
