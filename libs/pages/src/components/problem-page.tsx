import type { VNode } from 'preact';
import { ForeignForm } from '../browser';
import { FACTORS_PATH } from '../portal/paths';
import { reasonFor } from '../texts';
import { useVisit } from '../visit';
import { Document } from './document';
import { LanguageSwitch } from './language-switch';
import { Card } from './messages';

/** For a failure that leaves no form to show again. */
export function ProblemPage(): VNode {
  const visit = useVisit();
  const { t, problem, href, route, inConsole, rolesAwaitFactor } = visit;
  if (rolesAwaitFactor && route.startsWith('/console')) return <RolesAwaitFactor />;
  // Staff get the API's own words, which name the missing role or record.
  const isExplained =
    inConsole && problem && problem.status < 500 && !(problem instanceof ForeignForm);
  const titles: Record<number, string | undefined> = t.problemTitles;
  const title = titles[problem?.status ?? 500] ?? t.frame.refused;
  return (
    <Document
      title={title}
      area={inConsole ? 'console' : 'portal'}
      tabs={[]}
      tools={!inConsole && <LanguageSwitch />}
      narrow
    >
      <h1>{title}</h1>
      <Card>
        {problem && <p>{isExplained ? problem.message : reasonFor(problem, visit)}</p>}
        <p class="actions">
          <a class="button" href={href(inConsole ? '/console' : '/')}>
            {t.frame.start}
          </a>
          {problem?.status === 410 && route.startsWith('/recover') && (
            <a href={href('/forgot')}>{t.recover.askAgain}</a>
          )}
        </p>
      </Card>
    </Document>
  );
}

function RolesAwaitFactor(): VNode {
  const { t, href } = useVisit();
  const { title, why, act } = t.factors.staff;
  return (
    <Document title={title} area="portal" tabs={[]} tools={<LanguageSwitch />} narrow>
      <h1>{title}</h1>
      <Card>
        <p>{why}</p>
        <a class="button" href={href(FACTORS_PATH)}>
          {act}
        </a>
      </Card>
    </Document>
  );
}
