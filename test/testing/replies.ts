import type { Reply } from './world';

/** A reply in a few words: `201`, `409 minimum-age`, `422 too-short reused`. */
export function outcome({ status, body }: Reply) {
  const codes = body?.violations?.map(({ code }: { code: string }) => code) ?? [body?.code];
  return [status, ...codes].filter(Boolean).join(' ');
}

/** How often each value occurs. */
export function tally(values: string[]) {
  const counts: Record<string, number> = {};
  for (const value of values) counts[value] = (counts[value] ?? 0) + 1;
  return counts;
}

export function inParallel<T>(count: number, action: (index: number) => Promise<T>) {
  return Promise.all(Array.from({ length: count }, (_, index) => action(index)));
}
