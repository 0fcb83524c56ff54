import { Controller } from '@nestjs/common';
import { RegisterAccount } from '@passledger/commands';
import { ROLES } from '@passledger/domain';
import { AccountsQuery, Caller, validated } from '@passledger/http';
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
import type { Answer } from '../../answer';
import { Card } from '../../components/messages';
import { When } from '../../components/when';
import { Call, PageRoute } from '../../page-route';
import { textsIn, useVisit } from '../../visit';
import { ChoiceFilter, choicesOf, DayFilter, listing, TextFilter } from '../components/filters';
import { AccountLink, NextPage, pageIn, Table } from '../components/table';
import { Action, ConsolePage, useMay } from '../console-page';
import { STATES } from '../labels';
import { StateBadges } from './account-facts';
import { fullName } from './account-parts';

const ONLY = {
  locked: 'Locked',
  suspended: 'Suspended',
  compromised: 'Compromised',
  ended: 'Past their end date',
};
const RARER = ['state', 'role', 'suspendedFrom', 'expiresAfter', 'expiresBy'];
const FILTERS = ['search', 'prefix', ...RARER];

type Found = AccountSummary & { readonly details?: AccountDetails };

@Controller('console/accounts')
export class AccountsPages {
  @PageRoute('GET', '', GetAccount)
  list(@Call() { caller, form: query }: Call): Promise<Answer> {
    const read = async (): Promise<Page<Found>> => {
      const only = Object.keys(ONLY).find((each) => each === query.text('only'));
      const filter = validated(AccountsQuery, {
        ...textsIn(query, FILTERS),
        ...(only && { [only]: true }),
        ...pageIn(query),
      });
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
        <Action
          sends={RegisterAccount}
          path="/console/accounts/_new"
          label="Register an account"
          main
        />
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
            'Password set',
            'Expires',
          ]}
          empty={`${lists || isAsked ? 'No account matches. ' : ''}A search needs a whole address, or whole words of a name.`}
          rows={items.map(({ details, ...account }) => [
            <AccountLink name={account.accountName} />,
            details && fullName(details),
            details?.email,
            <StateBadges {...account} />,
            <When at={account.password.setAt} />,
            <When at={account.password.expiresAt} />,
          ])}
        />
        <NextPage path="/console/accounts" next={next} filters={[...FILTERS, 'only']} />
      </Card>
    </ConsolePage>
  );
}

function Search(): VNode {
  const { query, href } = useVisit();
  const lists = useMay()(ListAccounts);
  const states = Object.entries(STATES).map(([state, { label }]) => [state, label] as const);
  return (
    <form action={href('/console/accounts')} role="search">
      <div class="filters">
        <TextFilter name="search" label="Name or mail address" />
        <TextFilter name="prefix" label="Account name starts with" />
        {lists && <ChoiceFilter name="only" label="Standing" options={ONLY} />}
        <button>Find</button>
      </div>
      {lists && (
        <details open={RARER.some((name) => query.text(name))}>
          <summary>More filters</summary>
          <div class="filters">
            <ChoiceFilter name="state" label="Password" options={Object.fromEntries(states)} />
            <ChoiceFilter name="role" label="Staff role" options={choicesOf(ROLES)} />
            <TextFilter name="suspendedFrom" label="Suspended from system" />
            <DayFilter name="expiresAfter" label="Expires after (UTC)" />
            <DayFilter name="expiresBy" label="Expires by (UTC)" />
          </div>
        </details>
      )}
    </form>
  );
}
