import { ANYONE, type Lock } from '@passledger/domain';
import type { VNode } from 'preact';
import { Callout } from '../components/messages';
import { useVisit } from '../visit';

const SHOWN = 3;

/** A lock usually shuts out only one source, so the owner can be signed in while it holds. */
export function Locks({ locks }: { locks: readonly Lock[] }): VNode | null {
  const { t, time, href } = useVisit();
  const texts = t.locks;
  const where = ({ source, causedBy }: Lock): string => {
    if (source === null) return texts.everyone;
    if (source === ANYONE) return texts.strangers;
    return source.startsWith('browser:') ? texts.ownBrowser : texts.from(causedBy);
  };
  if (locks.length === 0) return null;
  return (
    <Callout tone="warning">
      {locks.slice(0, SHOWN).map((lock) => (
        <p>{texts.lock(texts.secrets[lock.secret], where(lock), time(lock.until))}</p>
      ))}
      {locks.length > SHOWN && <p>{texts.more(locks.length - SHOWN)}</p>}
      <a href={href('/sessions')}>{texts.see}</a>
    </Callout>
  );
}
