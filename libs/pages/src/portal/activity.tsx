import type { AccountEvent, Actor, Recorded } from '@passledger/domain';
import type { VNode } from 'preact';
import { Card } from '../components/messages';
import { When } from '../components/when';
import { useVisit } from '../visit';

const SHOWN = 8;

/** What recently happened and who did it. Events with no text, such as sent mail, are left out. */
export function Activity({ recent }: { recent: readonly Recorded<AccountEvent>[] }): VNode {
  const { t, session } = useVisit();
  const texts: Partial<Record<AccountEvent['type'], string>> = t.activity.events;
  const byWhom = ({ kind, name }: Actor): string => {
    if (kind === 'service') return t.activity.byService;
    if (kind === 'anonymous') return t.activity.byUnknown;
    return kind === 'person' && name === session?.accountName
      ? t.activity.byYou
      : t.activity.by(name);
  };

  // Guessing is counted on one line, so that it cannot push a reset off the page.
  const lines: { event: Recorded<AccountEvent>; count: number }[] = [];
  for (const event of recent.filter(({ type }) => type in texts)) {
    const isGuess = event.type === 'AttemptFailed' || event.type === 'LockImposed';
    const same = lines.slice(-2).find((line) => isGuess && line.event.type === event.type);
    if (same) same.count += 1;
    else lines.push({ event, count: 1 });
  }

  return (
    <Card title={t.home.activity}>
      <ol class="rows">
        {lines.slice(0, SHOWN).map(({ event, count }) => (
          <li>
            {texts[event.type]}
            {count > 1 && t.activity.times(count)}
            <span class="hint">
              <When at={event.occurredAt} /> · {byWhom(event.actor)}
            </span>
          </li>
        ))}
      </ol>
      <Dispute />
    </Card>
  );
}

export function Dispute(): VNode {
  const { t, href } = useVisit();
  return (
    <p class="hint">
      {t.home.dispute} <a href={href('/compromise')}>{t.tabs.compromise}</a>
    </p>
  );
}
