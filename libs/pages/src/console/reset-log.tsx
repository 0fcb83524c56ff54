import { Controller, Inject } from '@nestjs/common';
import {
  Caller,
  HTTP_SETTINGS,
  resetsAsCsv,
  ResetsCsvQuery,
  ResetsQuery,
  validated,
  type Form,
  type HttpSettings,
} from '@passledger/http';
import { ListResets, type Page, type Reset } from '@passledger/projections';
import type { VNode } from 'preact';
import { attempt, withQuery, type Answer } from '../answer';
import { Select, TextField } from '../components/forms';
import { Card } from '../components/messages';
import { When } from '../components/when';
import { Fields, PageRoute } from '../page-route';
import { useVisit } from '../visit';
import { Action, ConsolePage } from './console-page';
import { KINDS, PROOFS } from './labels';
import { startOfDay } from './local-day';
import { AccountLink, filtersIn, NextPage, PAGE_SIZE, Table } from './table';

const FILTERS = ['account', 'operator', 'kind', 'from', 'to'];

/** Clause 16. */
@Controller('console')
export class ResetLogPages {
  constructor(@Inject(HTTP_SETTINGS) private readonly settings: HttpSettings) {}

  @PageRoute('GET', 'resets', ListResets)
  list(@Caller() caller: Caller, @Fields() query: Form): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const page = { limit: PAGE_SIZE, cursor: query.text('cursor'), order: 'newest' };
      const filter = validated(ResetsQuery, { ...this.filterIn(query), ...page });
      return { view: <ResetLogPage {...await caller.send(ListResets, filter)} /> };
    };
    return attempt(act, () => ({ view: <ResetLogPage items={[]} next={null} /> }));
  }

  @PageRoute('GET', 'resets.csv', ListResets)
  async download(@Caller() caller: Caller, @Fields() query: Form): Promise<Answer> {
    return {
      data: await resetsAsCsv(caller, validated(ResetsCsvQuery, this.filterIn(query))),
    };
  }

  private filterIn(query: Form): object {
    const { timeZone } = this.settings;
    const { from, to, ...others } = filtersIn(query, FILTERS);
    return { ...others, from: startOfDay(from, timeZone), to: startOfDay(to, timeZone, 1) };
  }
}

function ResetLogPage({ items, next }: Page<Reset>): VNode {
  const { query, href } = useVisit();
  const given = filtersIn(query, FILTERS);
  const download = (
    <Action
      sends={ListResets}
      path={withQuery('/console/resets.csv', given)}
      label="Download as CSV"
    />
  );
  return (
    <ConsolePage title="Reset log" actions={download}>
      <Card>
        <form class="filters" action={href('/console/resets')} role="search">
          <TextField name="account" label="Account" value={given.account} />
          <TextField name="operator" label="Conducted by" value={given.operator} />
          <Select
            name="kind"
            label="Kind"
            value={given.kind}
            options={{ '': 'Any kind', ...KINDS }}
          />
          <TextField name="from" label="First day" kind="date" value={given.from} />
          <TextField name="to" label="Last day" kind="date" value={given.to} />
          <button>Filter</button>
        </form>
        <Table
          caption="Resets, newest first"
          columns={['Time', 'Account', 'Kind', 'Proof', 'Conducted by']}
          empty="No reset matches these filters."
          rows={items.map(({ occurredAt, accountName, kind, proof, conductedBy, onBehalfOf }) => [
            <When at={occurredAt} />,
            <AccountLink name={accountName} />,
            KINDS[kind],
            PROOFS[proof.type] + (proof.supervisor ? ` (${proof.supervisor})` : ''),
            conductedBy + (onBehalfOf ? `, for ${onBehalfOf}` : ''),
          ])}
        />
        <NextPage path="/console/resets" next={next} filters={FILTERS} />
      </Card>
    </ConsolePage>
  );
}
