import type { ProblemCode } from '@passledger/http';
import type { ComponentChildren, VNode } from 'preact';
import { Document } from '../components/document';
import { FaultContext } from '../components/forms';
import { LanguageSwitch } from '../components/language-switch';
import { Notice, Refusal } from '../components/messages';
import { reasonFor } from '../texts';
import { useVisit } from '../visit';
import { FACTORS_PATH } from './paths';

export interface Explanation {
  readonly reasons: readonly string[];
  readonly field?: string;
}

interface Props {
  readonly title: string;
  readonly wide?: boolean;
  /** Loading the page again would lose what it shows, so it offers no language switch. */
  readonly shownOnce?: boolean;
  /** What a code means on this page, where the general text would mislead. */
  readonly refusals?: Partial<Record<ProblemCode, Explanation>>;
  /** Above the heading. */
  readonly lead?: ComponentChildren;
  readonly children: ComponentChildren;
}

export function PortalPage({ title, wide, shownOnce, refusals, lead, children }: Props): VNode {
  const visit = useVisit();
  const { t, session, problem, href } = visit;
  const refusal =
    problem &&
    (refusals?.[problem.details.code] ?? {
      reasons: [reasonFor(problem, visit)],
      field:
        problem.details.field ??
        (problem.details.code === 'invalid-credentials' ? 'currentPassword' : undefined),
    });
  const tabs = [
    { path: '/', label: t.tabs.home },
    { path: '/password', label: t.tabs.password },
    { path: FACTORS_PATH, label: t.factors.title },
    ...(visit.asksQuestions ? [{ path: '/questions', label: t.tabs.questions }] : []),
    { path: '/recovery-address', label: t.address.title },
    { path: '/sessions', label: t.tabs.sessions },
    { path: '/compromise', label: t.tabs.compromise },
  ];
  const tools = (
    <>
      {Boolean(session?.actor.roles?.length) && <a href={href('/console')}>{t.frame.console}</a>}
      {!shownOnce && <LanguageSwitch />}
    </>
  );
  return (
    <Document
      title={title}
      area="portal"
      tabs={session?.pending.length === 0 ? tabs : []}
      tools={tools}
      narrow={!wide}
    >
      {lead}
      <h1>{title}</h1>
      <Notice texts={t.notices} />
      {refusal && <Refusal {...refusal} />}
      <FaultContext.Provider value={{ field: refusal?.field }}>{children}</FaultContext.Provider>
    </Document>
  );
}
