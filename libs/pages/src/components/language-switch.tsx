import type { VNode } from 'preact';
import { changeQuery, withQuery } from '../answer';
import { useVisit } from '../visit';

/** Leads back to the same page, or from the answer to a form back to that form. */
export function LanguageSwitch(): VNode {
  const { locale, query, answers, href } = useVisit();
  const [language, label] = locale === 'en' ? ['zh-Hans', '简体中文'] : ['en', 'English'];
  const formPage = answers?.page && href(changeQuery(answers.page, { language }));
  return (
    <a
      href={
        formPage ??
        withQuery('', { next: query.text('next'), unsent: query.text('unsent'), language })
      }
      lang={language}
      hreflang={language}
    >
      {label}
    </a>
  );
}
