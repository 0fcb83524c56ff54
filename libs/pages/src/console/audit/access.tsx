import { Controller, Inject, Param } from '@nestjs/common';
import { ACCESS_ACTIONS, type AccessRow } from '@passledger/access-record';
import { after, DAY, dayAt, startOfDay, type Instant } from '@passledger/domain';
import {
  AccessQuery,
  DormantAccountsQuery,
  HTTP_SETTINGS,
  NamePath,
  SinceQuery,
  validated,
  type HttpSettings,
} from '@passledger/http';
import { Ledger } from '@passledger/ledger';
import type { Page, Sources } from '@passledger/projections';
import {
  ListAccess,
  ListDormantAccounts,
  ListPasswordUses,
  type LastUse,
} from '@passledger/queries';
import type { VNode } from 'preact';
import { attempt, withQuery, type Answer } from '../../answer';
import { TextField } from '../../components/forms';
import { Callout, Card } from '../../components/messages';
import { When } from '../../components/when';
import { Call, PageRoute } from '../../page-route';
import { backTo, accountLinks, SourcesTable } from '../accounts/account-parts';
import {
  ChoiceFilter,
  choicesOf,
  DayFilter,
  Filters,
  listing,
  nothingFound,
  PeriodFilters,
  periodFiltersIn,
  TextFilter,
} from '../components/filters';
import { AccountLink, LastUsed, NextPage, pageIn, Table } from '../components/table';
import { Action, ConsolePage } from '../console-page';
import { figure } from '../labels';
import { AUDIT_LINKS } from '../sections';

const FILTERS = ['account', 'caller', 'action', 'result', 'system', 'from', 'to'];
const DORMANT_AFTER = 90 * DAY;

/** The period that was asked for, and from when the record reaches. A refused search has neither. */
interface Coverage {
  readonly from?: Instant;
  readonly to?: Instant;
  readonly reachesFrom?: Instant;
}

/** Who used an account, and which accounts no one uses. */
@Controller('console')
export class AccessPages {
  constructor(
    @Inject(HTTP_SETTINGS) private readonly settings: HttpSettings,
    private readonly ledger: Ledger,
  ) {}

  @PageRoute('GET', 'access', ListAccess)
  list(@Call() { caller, form: query }: Call): Promise<Answer> {
    const filters = periodFiltersIn(query, FILTERS, this.settings.timeZone);
    return listing(
      async () => {
        const search = validated(AccessQuery, { ...filters, ...pageIn(query), order: 'newest' });
        return { ...(await caller.send(ListAccess, search)), from: search.from, to: search.to };
      },
      (page) => <AccessPage {...page} />,
    );
  }

  @PageRoute('GET', 'dormant', ListDormantAccounts)
  listDormant(@Call() { caller, form: query }: Call): Promise<Answer> {
    const { timeZone } = this.settings;
    const day =
      query.text('unusedSince') ?? dayAt(after(this.ledger.clock.now(), -DORMANT_AFTER), timeZone);
    const unusedSince = startOfDay(day, timeZone);
    return listing(
      () =>
        caller.send(
          ListDormantAccounts,
          validated(DormantAccountsQuery, { ...pageIn(query), unusedSince }),
        ),
      (page) => <DormantPage day={day} {...page} />,
    );
  }

  @PageRoute('GET', 'accounts/:name/password-uses', ListPasswordUses)
  listUses(@Call() { caller, form: query }: Call, @Param() { name }: NamePath): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const { from } = validated(SinceQuery, {
        from: startOfDay(query.text('from'), this.settings.timeZone),
      });
      const uses = await caller.send(ListPasswordUses, { accountName: name, from });
      return { view: <UsesPage accountName={name} uses={uses} /> };
    };
    return attempt(act, () => ({ view: <UsesPage accountName={name} /> }));
  }
}

function AccessPage({ items, next, reachesFrom, from, to }: Page<AccessRow> & Coverage): VNode {
  const reach = reachesFrom && (
    <>
      The record reaches back to <When at={reachesFrom} />.
    </>
  );
  const isTooEarly = reachesFrom && (from ? from < reachesFrom : !!to && to <= reachesFrom);
  return (
    <ConsolePage title="Access record" related={AUDIT_LINKS}>
      {isTooEarly && (
        <Callout tone="warning">
          {reach} Your period begins before that, where an empty list does not mean that no one
          looked.
        </Callout>
      )}
      <Card>
        <Filters path="/console/access">
          <TextFilter name="account" label="Account" />
          <TextFilter name="caller" label="Caller" />
          <TextFilter name="system" label="System" />
          <ChoiceFilter name="action" label="Action" options={choicesOf(ACCESS_ACTIONS)} />
          <TextFilter name="result" label="Result" />
          <PeriodFilters />
        </Filters>
        <Table
          caption="Access, newest first"
          columns={['Time', 'Account', 'Action', 'Result', 'Caller', 'System', 'Address']}
          empty={nothingFound(next)}
          rows={items.map((row) => [
            <When at={row.occurredAt} />,
            row.accountName ? <AccountLink name={row.accountName} /> : '–',
            <>
              {row.action} <span class="hint">{particularsOf(row)}</span>
            </>,
            row.result,
            row.caller,
            row.system ?? '–',
            row.address ?? '–',
          ])}
        />
        <NextPage path="/console/access" next={next} filters={FILTERS} />
        {reach && !isTooEarly && <p class="hint">{reach}</p>}
      </Card>
    </ConsolePage>
  );
}

function particularsOf({ request, group, lost }: AccessRow): string | undefined {
  if (lost !== undefined) return `of ${figure(lost)} rows`;
  return group ? `of the group ${group}` : request;
}

function DormantPage({ day, items, next }: Page<LastUse> & { day: string }): VNode {
  return (
    <ConsolePage title="Dormant accounts" related={AUDIT_LINKS}>
      <Card>
        <Filters path="/console/dormant">
          <TextField name="unusedSince" label="Unused since" kind="date" value={day} />
        </Filters>
        <Table
          caption="Dormant accounts"
          columns={['Account', 'Last used']}
          empty={nothingFound(next)}
          rows={items.map(({ accountName, lastUsedAt }) => [
            <AccountLink name={accountName} />,
            <LastUsed at={lastUsedAt} />,
          ])}
        />
        <NextPage path="/console/dormant" next={next} filters={['unusedSince']} />
        <p class="hint">An account with no use on record is listed too, however new it is.</p>
      </Card>
    </ConsolePage>
  );
}

function UsesPage({ accountName, uses }: { accountName: string; uses?: Sources }): VNode {
  const back = backTo(accountName);
  return (
    <ConsolePage
      title={`Where the password of ${accountName} was used`}
      back={back}
      actions={
        <Action
          sends={ListAccess}
          path={withQuery('/console/access', { account: accountName })}
          label="Every row"
        />
      }
      related={accountLinks({ accountName, erased: false })}
    >
      <Card>
        <p class="hint">
          Everywhere that the right password was given, whether or not it let anyone in.
        </p>
        <Filters path={`${back.path}/password-uses`}>
          <DayFilter name="from" label="Since" />
        </Filters>
        {uses && <SourcesTable caption="Uses, the most frequent first" {...uses} />}
      </Card>
    </ConsolePage>
  );
}
