import type { Instant } from '@passledger/domain';
import type { VNode } from 'preact';
import { useVisit } from '../visit';

/** Short enough for a list or table. The foot of the page names the time zone. */
export function When({ at }: { at: Instant | null }): VNode {
  const { locale, timeZone } = useVisit();
  if (at === null) return <>–</>;
  const style = { dateStyle: 'medium', timeStyle: 'short', hourCycle: 'h23', timeZone } as const;
  return (
    <time datetime={at}>
      {new Date(at).toLocaleString(locale === 'en' ? 'en-GB' : locale, style)}
    </time>
  );
}
