import { Inject, Injectable } from '@nestjs/common';
import { relyingPartyOf, type Marked } from '@passledger/commands';
import { newToken, sameSecret } from '@passledger/crypto';
import {
  Form,
  HTTP_SETTINGS,
  Problem,
  type AdmittedRequest,
  type HttpSettings,
} from '@passledger/http';
import { Ledger } from '@passledger/ledger';
import { parse, serialize } from 'cookie';
import type { FastifyReply, FastifyRequest } from 'fastify';

/**
 * `visitor` ties the forms of someone who has not signed in, and the text of an unsent form, to
 * their browser. `waiting` is a sign-in that awaits its second factor. `known` outlasts sessions,
 * and gives the browser its own count of failed attempts.
 */
type Cookie = 'session' | 'visitor' | 'waiting' | 'language' | 'known';

export interface PasskeySite {
  readonly origin: string;
  readonly isHere: boolean;
}

export const FORM_TOKEN = 'formToken';
const YEAR_SECONDS = 365 * 24 * 60 * 60;

/** The form did not come from a page that this browser was given. */
export class ForeignForm extends Problem {
  constructor() {
    super({ code: 'forbidden', detail: 'The form is out of date, or came from another site.' });
  }
}

/** A sibling site can plant a cookie, so `same-site` is not enough. */
export function isFromElsewhere({ headers }: FastifyRequest): boolean {
  return headers['sec-fetch-site']?.endsWith('-site') ?? false;
}

/** What pages need beyond the API: addresses under the public URL, cookies and form tokens. */
@Injectable()
export class Browser {
  constructor(
    @Inject(HTTP_SETTINGS) private readonly settings: HttpSettings,
    private readonly ledger: Ledger,
  ) {}

  /** A proxy may serve us under a path, which it strips. */
  href(path: string): string {
    return new URL(this.settings.publicUrl).pathname.replace(/\/$/, '') + path;
  }

  cookie(request: FastifyRequest, cookie: Cookie): string | undefined {
    return parse(request.headers.cookie ?? '')[this.nameOf(cookie)] || undefined;
  }

  /** Null removes the cookie. It is SameSite=Lax, so that a link in a mail keeps the session. */
  setCookie(reply: FastifyReply, cookie: Cookie, value: string | null): void {
    const lifetime = cookie === 'language' || cookie === 'known' ? YEAR_SECONDS : undefined;
    reply.header(
      'set-cookie',
      serialize(this.nameOf(cookie), value ?? '', {
        httpOnly: true,
        sameSite: 'lax',
        secure: this.isSecure,
        path: this.href('') || '/',
        maxAge: value === null ? 0 : lifetime,
      }),
    );
  }

  keepMarks(reply: FastifyReply, { browsers }: Marked): void {
    if (browsers) this.setCookie(reply, 'known', browsers.join('.'));
  }

  /** The origin at which passkeys work, if any. They cannot use a loopback IP, only `localhost`. */
  passkeySite(request: FastifyRequest): PasskeySite | undefined {
    const party = relyingPartyOf(this.settings.publicUrl);
    // Behind a proxy `Host` need not be what the browser sees, so a public name is taken on trust.
    const isHere = party?.id !== 'localhost' || request.hostname === party.id;
    return party && { origin: party.origin, isHere };
  }

  /** The CSRF token for the forms of the page that answers this request. */
  formToken(request: AdmittedRequest, reply: FastifyReply): string {
    return this.ledger.keyring.idFor('form', this.secretOf(request) ?? this.visitorSecret(reply));
  }

  /** The `visitor` cookie, which is set now if the browser has none. */
  visitorSecret(reply: FastifyReply): string {
    let secret = this.cookie(reply.request, 'visitor');
    if (secret === undefined) {
      secret = newToken();
      this.setCookie(reply, 'visitor', secret);
    }
    return secret;
  }

  requireOwnForm(request: AdmittedRequest): void {
    if (request.method !== 'POST') return;
    const secret = this.secretOf(request);
    const given = request.body instanceof Form ? request.body.exact(FORM_TOKEN) : '';
    if (
      isFromElsewhere(request) ||
      !secret ||
      !sameSecret(given, this.ledger.keyring.idFor('form', secret))
    ) {
      throw new ForeignForm();
    }
  }

  /** What the CSRF token is derived from. A mailed link's token serves, so its pages need no cookie. */
  private secretOf(request: AdmittedRequest): string | undefined {
    if (request.session) return this.cookie(request, 'session');
    const { token } = (request.params ?? {}) as { token?: string };
    return token ?? this.cookie(request, 'visitor');
  }

  private get isSecure(): boolean {
    return this.settings.publicUrl.startsWith('https:');
  }

  private nameOf(cookie: Cookie): string {
    const prefix = this.href('') ? '__Secure-' : '__Host-';
    return `${this.isSecure ? prefix : ''}passledger_${cookie}`;
  }
}
