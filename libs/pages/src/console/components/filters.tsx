import { startOfDay } from '@passledger/domain';
import { Form } from '@passledger/http';
import type { Page } from '@passledger/projections';
import type { ComponentChildren, VNode } from 'preact';
import { attempt, type Answer } from '../../answer';
import { Select, TextField } from '../../components/forms';
import { textsIn, useVisit } from '../../visit';

/** Renders a list. If its filters are refused, it is shown empty with the reason. */
export function listing<Item>(
  read: () => Promise<Page<Item>>,
  view: (page: Page<Item>) => VNode,
): Promise<Answer> {
  return attempt(
    async () => ({ view: view(await read()) }),
    () => ({ view: view({ items: [], next: null }) }),
  );
}

/** Reads the named filters. `from` and `to` are a first and a last day, both inclusive. */
export function periodFiltersIn(query: Form, names: readonly string[], timeZone: string): object {
  const { from, to, ...others } = textsIn(query, names);
  return { ...others, from: startOfDay(from, timeZone), to: startOfDay(to, timeZone, 1) };
}

export function Filters({ path, children }: { path: string; children: ComponentChildren }): VNode {
  return (
    <form class="filters" action={useVisit().href(path)} role="search">
      {children}
      <button>Filter</button>
    </form>
  );
}

export function TextFilter({ name, label }: { name: string; label: string }): VNode {
  return <TextField name={name} label={label} value={useVisit().query.text(name)} />;
}

export function ChoiceFilter({
  options,
  ...field
}: {
  name: string;
  label: string;
  options: Record<string, string>;
}): VNode {
  const value = useVisit().query.text(field.name);
  return <Select {...field} value={value} options={{ '': 'Any', ...options }} />;
}

/** A link from the dashboard gives an exact time, which a date field would drop. */
export function DayFilter({ name, label }: { name: string; label: string }): VNode {
  const value = useVisit().query.text(name);
  return (
    <TextField
      name={name}
      label={label}
      value={value}
      kind={value?.includes('T') ? 'text' : 'date'}
    />
  );
}

export function PeriodFilters(): VNode {
  return (
    <>
      <DayFilter name="from" label="First day" />
      <DayFilter name="to" label="Last day" />
    </>
  );
}

export function choicesOf(values: readonly string[]): Record<string, string> {
  return Object.fromEntries(values.map((value) => [value, value]));
}

/** A long search stops early, so an empty page need not be the last. */
export function nothingFound(next: string | null): string {
  return next
    ? 'Nothing so far. The search goes on, on the next page.'
    : 'Nothing matches these filters.';
}
