import type { VNode } from 'preact';
import { withQuery } from '../answer';
import { useVisit } from '../visit';

/** A relative link, so that it leads back to the same page. */
export function LanguageSwitch(): VNode {
  const { locale, query } = useVisit();
  const [language, label] = locale === 'en' ? ['zh-Hans', '简体中文'] : ['en', 'English'];
  return (
    <a
      href={withQuery('', { next: query.text('next'), language })}
      lang={language}
      hreflang={language}
    >
      {label}
    </a>
  );
}
