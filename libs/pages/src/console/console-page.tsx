import { maySend, type MessageType } from '@passledger/bus';
import { ReportCompromises } from '@passledger/commands';
import { Problem } from '@passledger/http';
import {
  GetDashboard,
  ListAccounts,
  ListClients,
  ListGroups,
  ListPolicyVersions,
  ListResets,
  ListSystems,
} from '@passledger/projections';
import type { ComponentChildren, VNode } from 'preact';
import { Document, type Link } from '../components/document';
import { FaultContext } from '../components/forms';
import { Notice, Refusal } from '../components/messages';
import { useVisit } from '../visit';

export const SECTIONS = [
  { path: '/console/dashboard', label: 'Dashboard', sends: GetDashboard },
  { path: '/console/accounts', label: 'Accounts', sends: ListAccounts },
  { path: '/console/incidents', label: 'Incidents', sends: ReportCompromises },
  { path: '/console/resets', label: 'Reset log', sends: ListResets },
  { path: '/console/systems', label: 'Systems', sends: ListSystems },
  { path: '/console/groups', label: 'Groups', sends: ListGroups },
  { path: '/console/clients', label: 'API clients', sends: ListClients },
  { path: '/console/policy', label: 'Policy', sends: ListPolicyVersions },
];

const NOTICES = {
  reset: 'The password is reset. A link to the temporary one is being mailed to the owner.',
  suspended: 'Access is suspended.',
  reinstated: 'Access is reinstated.',
  saved: 'The change is saved.',
  amended: 'The amendment is in force.',
  replaced: 'The group has a new password. Its members are being told to collect it.',
  closed: 'The group is closed, and its password destroyed.',
  revoked: 'The client is revoked. Its key no longer works.',
};

/** Hides what the bus would refuse. It is the bus that protects it. */
export function useMay(): (type: MessageType) => boolean {
  const { session } = useVisit();
  return (type) => session !== undefined && maySend(session.actor, type);
}

interface Props {
  readonly title: string;
  readonly back?: Link;
  /** Beside the heading. */
  readonly actions?: ComponentChildren;
  readonly narrow?: boolean;
  readonly children: ComponentChildren;
}

export function ConsolePage({ title, back, actions, narrow, children }: Props): VNode {
  const { href, problem, posted, query } = useVisit();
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
      tabs={SECTIONS.filter(({ sends }) => may(sends))}
      tools={<a href={href('/')}>My account</a>}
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
      <Notice texts={NOTICES} />
      {reason && <Refusal reasons={[reason]} field={field} />}
      <FaultContext.Provider value={{ field, text: reason }}>{children}</FaultContext.Provider>
    </Document>
  );
}

/** Staff get the API's own words, with a field's name written out: `Min length must be…`. */
function reasonOf({ details: { detail } }: Problem): string {
  return detail.replace(
    /(?<=^|\. )(?:\w+\.)*([a-z]\w*)(?= (?:is|must|may) )/g,
    (_, field: string) =>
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
