import type { Session } from '@passledger/commands';
import type { Instant, Locale } from '@passledger/domain';
import { Form, Problem } from '@passledger/http';
import type { FastifyRequest } from 'fastify';
import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { AssetName } from './asset-files';
import type { PasskeySite } from './browser';
import type { Texts } from './texts';

/** What every component may know of the request that it answers. */
export interface Visit {
  readonly locale: Locale;
  readonly t: Texts;
  readonly organisation: string;
  readonly helpContact: string | null;
  readonly asksQuestions: boolean;
  readonly staffNeedFactor: boolean;
  /** The session's account has staff roles, which are inactive until it has a second factor. */
  readonly rolesAwaitFactor: boolean;
  readonly passkeySite: PasskeySite | undefined;
  readonly securityMailbox: string;
  readonly timeZone: string;
  readonly session: Session | undefined;
  readonly givenName: string | undefined;
  /** The route's pattern, which holds no token. */
  readonly route: string;
  /** The route is the console's, and the visitor is staff. */
  readonly inConsole: boolean;
  readonly query: Form;
  /** The form that was posted, or left unsent, so that it can be shown as it was filled in. */
  readonly posted: Form | undefined;
  /** `posted` came after its session had ended, and has had no effect. */
  readonly isUnsent: boolean;
  /** Set if the page answers a form: where that was posted, and where a GET shows the form. */
  readonly answers: { readonly action: string; readonly page: string | undefined } | undefined;
  /** Set for an answer that is kept for Reload and Back. Only its first showing has its secrets. */
  readonly showing: 'first' | 'later' | undefined;
  readonly problem: Problem | undefined;
  readonly href: (path: string) => string;
  readonly asset: (name: AssetName) => string | undefined;
  readonly time: (at: Instant) => string;
  readonly formToken: () => string;
  /** Undefined without a session. */
  readonly formTicket: () => string | undefined;
}

export const VisitContext = createContext<Visit | undefined>(undefined);

export function useVisit(): Visit {
  const visit = useContext(VisitContext);
  if (!visit) throw new Error('A page was rendered outside a visit.');
  return visit;
}

export function queryOf({ query }: FastifyRequest): Form {
  const entries = Object.entries((query ?? {}) as Record<string, string | string[]>);
  return new Form(
    entries.flatMap(([name, given]) => [given].flat().map((each) => [name, each] as const)),
  );
}

export function fieldsOf(request: FastifyRequest): Form {
  return request.body instanceof Form ? request.body : queryOf(request);
}

export function textsIn(form: Form, names: readonly string[]): Record<string, string | undefined> {
  return Object.fromEntries(names.map((name) => [name, form.text(name)]));
}
