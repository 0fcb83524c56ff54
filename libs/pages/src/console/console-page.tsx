import { maySend, type MessageType } from '@passledger/bus';
import { Problem } from '@passledger/http';
import type { ComponentChildren, VNode } from 'preact';
import { Document, type Link } from '../components/document';
import { FaultContext } from '../components/forms';
import { Notice, Refusal } from '../components/messages';
import { useVisit } from '../visit';
import { NOTHING_DONE, NOTICES } from './notices';
import { tabsFor, type NavigationItem } from './sections';

/** Pages use this to hide actions that the bus would refuse. Only the bus enforces access. */
export function useMay(): (type: MessageType) => boolean {
  const { session } = useVisit();
  return (type) => session !== undefined && maySend(session.actor, type);
}

interface Props {
  readonly title: string;
  readonly back?: Link;
  /** These buttons stand beside the heading. */
  readonly actions?: ComponentChildren;
  /** These links to related pages stand under the heading. */
  readonly related?: readonly NavigationItem[];
  readonly narrow?: boolean;
  readonly children: ComponentChildren;
}

export function ConsolePage({
  title,
  back,
  actions,
  related = [],
  narrow,
  children,
}: Props): VNode {
  const { href, session, problem, posted, query, route } = useVisit();
  const may = useMay();
  // The validator names `proof.reference` or `owner.name` where the form has one flat field.
  const named = problem?.details.field;
  const field = [named, named?.replace(/^\w+\./, ''), `${named ?? ''}.name`].find(
    (name) => name && (posted ?? query).has(name),
  );
  const reason = problem && reasonOf(problem);
  return (
    <Document
      title={title}
      area="console"
      tabs={tabsFor(may, route)}
      tools={session && <a href={href('/')}>My account</a>}
      narrow={narrow}
    >
      {back && (
        <p class="back">
          <a href={href(back.path)}>Back to {back.label}</a>
        </p>
      )}
      <div class="heading">
        <h1>{title}</h1>
        {actions && <div class="actions">{actions}</div>}
      </div>
      <RelatedPages related={related.filter(({ sends }) => may(sends))} />
      <Notice texts={NOTICES} />
      <Notice texts={NOTHING_DONE} tone="warning" />
      {reason && <Refusal reasons={[reason]} field={field} />}
      <FaultContext.Provider value={{ field, text: reason }}>{children}</FaultContext.Provider>
    </Document>
  );
}

function RelatedPages({ related }: { related: readonly Link[] }): VNode | null {
  const { href, route } = useVisit();
  if (related.length < 2) return null;
  const pattern = new RegExp(`^${route.replace(/:\w+/g, '[^/]+')}$`);
  return (
    <nav class="places" aria-label="Related pages">
      {related.map(({ path, label }) => (
        <a href={href(path)} aria-current={pattern.test(path) ? 'page' : undefined}>
          {label}
        </a>
      ))}
    </nav>
  );
}

/** Fields whose label is not their name written out. */
const LABELS: Record<string, string> = {
  startsAt: 'the start of the first day',
  endsAt: 'The end of the last day',
  email: 'Mail address',
  recoveryEmail: 'Recovery address',
  uidNumber: 'User number',
  gidNumber: 'Group number',
};

/** Staff get the API's own words, with a field's name written out: `Min length must be…`. */
function reasonOf({ details: { detail } }: Problem): string {
  return detail.replace(
    /(?<=^|\. )(?:\w+\.)*([a-z]\w*)(?= (?:is|must|may) )|\bstartsAt\b/g,
    (match, field: string = match) =>
      LABELS[field] ??
      field
        .replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)
        .replace(/^./, (first) => first.toUpperCase()),
  );
}

/** A link that looks like a button, for those who may follow it. */
export function Action({
  sends,
  path,
  label,
  main,
}: Link & { sends: MessageType; main?: boolean }): VNode | null {
  const { href } = useVisit();
  if (!useMay()(sends)) return null;
  return (
    <a class={main ? 'button' : 'button quiet'} href={href(path)}>
      {label}
    </a>
  );
}
