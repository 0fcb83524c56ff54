import { Controller, Param } from '@nestjs/common';
import {
  AssignStaffRoles,
  AssistedReset,
  ReinstateAccess,
  ReportCompromises,
  SuspendAccess,
} from '@passledger/commands';
import type { Standing } from '@passledger/domain';
import { AccountsQuery, Caller, NamePath, validated, type Form } from '@passledger/http';
import {
  GetAccount,
  GetAccountDetails,
  GetPasswordUse,
  GetTimelinePage,
  ListAccounts,
  type AccountDetails,
  type AccountSummary,
  type Page,
  type PasswordUse,
} from '@passledger/projections';
import type { VNode } from 'preact';
import { attempt, withQuery, type Answer } from '../answer';
import { Select, TextField } from '../components/forms';
import { Callout, Card, Facts } from '../components/messages';
import { When } from '../components/when';
import { Fields, PageRoute } from '../page-route';
import { useVisit } from '../visit';
import { Action, ConsolePage } from './console-page';
import { STATES } from './labels';
import { obstaclesOf } from './obstacles';
import { StandingFacts, StateBadges } from './standing';
import { AccountLink, filtersIn, NextPage, PAGE_SIZE, Table } from './table';

const FILTERS = ['prefix', 'state', 'locked'];

@Controller('console/accounts')
export class AccountPages {
  @PageRoute('GET', '', ListAccounts)
  list(@Caller() caller: Caller, @Fields() query: Form): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const filter = validated(AccountsQuery, {
        ...filtersIn(query, [...FILTERS, 'cursor']),
        limit: PAGE_SIZE,
      });
      return { view: <AccountsPage {...await caller.send(ListAccounts, filter)} /> };
    };
    return attempt(act, () => ({ view: <AccountsPage items={[]} next={null} /> }));
  }

  @PageRoute('GET', ':name', GetAccount)
  async show(@Caller() caller: Caller, @Param() { name }: NamePath): Promise<Answer> {
    const standing = await caller.send(GetAccount, { accountName: name });
    const showsDetails = caller.may(GetAccountDetails) && !standing.erased;
    const details = showsDetails
      ? await caller.send(GetAccountDetails, { accountName: name })
      : undefined;
    const use = await caller.send(GetPasswordUse, { accountName: name });
    return { view: <AccountPage standing={standing} use={use} details={details} /> };
  }
}

function AccountsPage({ items, next }: Page<AccountSummary>): VNode {
  const { query, href } = useVisit();
  const states = Object.fromEntries(
    Object.entries(STATES).map(([state, { label }]) => [state, label]),
  );
  return (
    <ConsolePage title="Accounts">
      <Card>
        <form class="filters" action={href('/console/accounts')} role="search">
          <TextField name="prefix" label="Account name starts with" value={query.text('prefix')} />
          <Select
            name="state"
            label="Password"
            value={query.text('state')}
            options={{ '': 'Any state', ...states }}
          />
          <Select
            name="locked"
            label="Lock"
            value={query.text('locked')}
            options={{ '': 'Locked or not', true: 'Locked' }}
          />
          <button>Find</button>
        </form>
        <Table
          caption="Accounts"
          columns={['Account', 'State', 'Password set', 'Expires']}
          empty="No account matches. Check the spelling, or type less of the name."
          rows={items.map((account) => [
            <AccountLink name={account.accountName} />,
            <StateBadges {...account} />,
            <When at={account.password.setAt} />,
            <When at={account.password.expiresAt} />,
          ])}
        />
        <NextPage path="/console/accounts" next={next} filters={FILTERS} />
      </Card>
    </ConsolePage>
  );
}

interface Props {
  readonly standing: Standing;
  readonly use: PasswordUse;
  readonly details: AccountDetails | undefined;
}

function AccountPage({ standing, use, details }: Props): VNode {
  const { time } = useVisit();
  const { accountName: account, erased, suspended, suspendedSystems } = standing;
  const obstacles = obstaclesOf(standing, use, time);
  const path = `/console/accounts/${account}`;
  const incident = (kind: string): string => withQuery(`/console/incidents/${kind}`, { account });
  const actions = (
    <>
      {!erased && (
        <Action sends={AssistedReset} path={`${path}/reset`} label="Reset the password" main />
      )}
      <Action sends={GetTimelinePage} path={`${path}/timeline`} label="Timeline" />
      {!erased && <Action sends={AssignStaffRoles} path={`${path}/roles`} label="Staff roles" />}
      {!erased && !suspended && (
        <Action sends={SuspendAccess} path={incident('suspension')} label="Suspend" />
      )}
      {(suspended || suspendedSystems.length > 0) && (
        <Action sends={ReinstateAccess} path={incident('reinstatement')} label="Reinstate" />
      )}
      {!erased && (
        <Action
          sends={ReportCompromises}
          path={incident('compromise')}
          label="Report a compromise"
        />
      )}
    </>
  );
  return (
    <ConsolePage
      title={account}
      back={{ path: '/console/accounts', label: 'accounts' }}
      actions={actions}
    >
      {obstacles.length === 0 ? (
        <Callout tone="good">
          <h2>Nothing on record stops this account</h2>
          <p>
            If one system refuses it, check that the account has access there. The portal tells the
            owner whether their password meets that system’s requirements.
          </p>
        </Callout>
      ) : (
        <Callout tone="warning">
          <h2>Why it cannot sign in</h2>
          {obstacles.map((obstacle) => (
            <p>{obstacle}</p>
          ))}
        </Callout>
      )}
      <div class="columns">
        <Card title="Account">
          <StandingFacts standing={standing} />
        </Card>
        {details && (
          <Card title="Owner">
            <OwnerFacts details={details} />
          </Card>
        )}
      </div>
    </ConsolePage>
  );
}

export function OwnerFacts({ details }: { details: AccountDetails }): VNode {
  const { givenName, familyName, email, recoveryEmail } = details;
  return (
    <Facts
      facts={[
        ['Name', [givenName, familyName].filter(Boolean).join(' ') || 'Not recorded'],
        ['Mail address', email],
        ['Recovery address', recoveryEmail ?? 'None'],
      ]}
    />
  );
}
