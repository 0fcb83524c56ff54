import { accounts, groups, parseStream, systems, type Instant } from '@passledger/domain';
import { PageQuery, validated, type Form } from '@passledger/http';
import { GetAccount } from '@passledger/queries';
import type { ComponentChildren, VNode } from 'preact';
import { withQuery } from '../../answer';
import { When } from '../../components/when';
import { textsIn, useVisit } from '../../visit';
import { useMay } from '../console-page';
import { accountPath } from '../sections';

const PAGE_SIZE = 50;

export function pageIn(query: Form): PageQuery {
  return validated(PageQuery, { limit: PAGE_SIZE, cursor: query.text('cursor') });
}

interface Props {
  readonly caption: string;
  /** A column that is false is left out, with its cells. */
  readonly columns: readonly (string | false)[];
  /** The first cell of a row is its heading. */
  readonly rows: readonly (readonly ComponentChildren[])[];
  readonly empty?: string;
}

/** On a narrow screen it scrolls by itself, also by keyboard. */
export function Table({ caption, columns, rows, empty = 'There are none.' }: Props): VNode {
  if (rows.length === 0) return <p class="hint">{empty}</p>;
  return (
    <div class="scrolls" role="group" aria-label={caption} tabindex={0}>
      <table>
        <caption class="unseen">{caption}</caption>
        <thead>
          <tr>{columns.map((column) => column && <th scope="col">{column}</th>)}</tr>
        </thead>
        <tbody>
          {rows.map(([heading, ...cells]) => (
            <tr>
              <th scope="row">{heading}</th>
              {cells.map((cell, index) => columns[index + 1] && <td>{cell}</td>)}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function NextPage({
  path,
  next,
  filters = [],
}: {
  path: string;
  next: string | null;
  filters?: readonly string[];
}): VNode | null {
  const { href, query } = useVisit();
  if (next === null) return null;
  return (
    <p>
      <a href={href(withQuery(path, { ...textsIn(query, filters), cursor: next }))}>Next page</a>
    </p>
  );
}

export function AccountLink({ name }: { name: string }): VNode {
  const { href } = useVisit();
  return useMay()(GetAccount) ? <a href={href(accountPath(name))}>{name}</a> : <>{name}</>;
}

export function StreamName({ stream }: { stream: string }): VNode {
  const { category, id } = parseStream(stream);
  if (category === accounts.category) return <AccountLink name={id} />;
  // Other streams than these are named by a long id, which tells a reader nothing.
  return (
    <>
      {category === systems.category || category === groups.category
        ? `${category} ${id}`
        : category}
    </>
  );
}

export function LastUsed({ at }: { at: Instant | null }): VNode {
  return at ? <When at={at} /> : <>No use on record</>;
}
