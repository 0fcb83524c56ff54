import { Problem, problemOf } from '@passledger/http';
import type { VNode } from 'preact';

export interface ViewAnswer {
  readonly view: VNode;
  readonly problem?: Problem;
  /** The account whose language to use when there is no session, known from a link or password. */
  readonly reader?: string;
}

/** What a page's handler gives back. A redirect's path is relative to the public URL. */
export type Answer =
  | ViewAnswer
  | { readonly redirect: string }
  | { readonly data: object }
  | { readonly html: string };

/** The service declined the request, as opposed to failing in the middle of it. */
export function isRefusal({ status, details }: Problem): boolean {
  return status < 500 || details.code === 'overloaded';
}

/** Acts on a form. If that is refused, shows the form again, as it was filled in and saying why. */
export async function attempt(
  act: () => Promise<Answer>,
  showForm: (problem: Problem) => Answer | Promise<Answer>,
): Promise<Answer> {
  try {
    return await act();
  } catch (error) {
    const problem = problemOf(error);
    if (!isRefusal(problem)) throw error;
    return { ...(await showForm(problem)), problem };
  }
}

/** Sets or, with null, removes parameters of a path that may already have a query. */
export function changeQuery(address: string, changes: Record<string, string | null>): string {
  const [path = '', ...query] = address.split('?');
  const present = Object.fromEntries(new URLSearchParams(query.join('?')));
  return withQuery(path, { ...present, ...changes });
}

/** A path with a query, from which empty values are left out. */
export function withQuery(path: string, query: Record<string, string | null | undefined>): string {
  const given = Object.entries(query).filter((entry): entry is [string, string] => !!entry[1]);
  return given.length > 0 ? `${path}?${new URLSearchParams(given).toString()}` : path;
}
