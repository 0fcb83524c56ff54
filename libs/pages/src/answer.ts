import { Problem, problemOf } from '@passledger/http';
import type { VNode } from 'preact';

/** What a page's handler gives back. A redirect's path is relative to the public URL. */
export type Answer =
  | {
      readonly view: VNode;
      readonly problem?: Problem;
      /** The account whose language to use when there is no session, known from a link or password. */
      readonly reader?: string;
    }
  | { readonly redirect: string }
  | { readonly data: object };

/** Acts on a form. If that is refused, shows the form again, as it was filled in and saying why. */
export async function attempt(
  act: () => Promise<Answer>,
  showForm: (problem: Problem) => Answer | Promise<Answer>,
): Promise<Answer> {
  try {
    return await act();
  } catch (error) {
    const problem = problemOf(error);
    if (problem.status >= 500 && problem.details.code !== 'overloaded') throw error;
    return { ...(await showForm(problem)), problem };
  }
}

/** A path with a query, from which empty values are left out. */
export function withQuery(path: string, query: Record<string, string | null | undefined>): string {
  const given = Object.entries(query).filter((entry): entry is [string, string] => !!entry[1]);
  return given.length > 0 ? `${path}?${new URLSearchParams(given).toString()}` : path;
}
