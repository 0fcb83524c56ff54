import { Injectable } from '@nestjs/common';
import type { Session } from '@passledger/commands';
import { newToken, sameSecret } from '@passledger/crypto';
import type { Instant } from '@passledger/domain';
import { Form } from '@passledger/http';
import { Ledger } from '@passledger/ledger';
import type { FastifyRequest } from 'fastify';

export const FORM_TICKET = 'formTicket';

/** What we knew when we showed a form to a signed-in person. It outlasts their session. */
export interface Ticket {
  readonly accountName: string;
  /** The session's epoch, which shows whether the account has ended its sessions since. */
  readonly epoch: number;
  /** The path and query at which a GET shows the form. */
  readonly page: string;
  readonly issuedAt: Instant;
}

export interface Submission extends Ticket {
  readonly form: Form;
  /** The same only for the same content, sent from the same showing of a form. */
  readonly id: string;
}

/** Signs the hidden field that tells one showing of a form from another. It grants no access. */
@Injectable()
export class Tickets {
  constructor(private readonly ledger: Ledger) {}

  issue({ accountName, epoch }: Session, page: string): string {
    const issuedAt = this.ledger.clock.now();
    const ticket = { accountName, epoch, page, issuedAt, nonce: newToken() };
    const content = Buffer.from(JSON.stringify(ticket)).toString('base64url');
    return `${content}.${this.signatureOf(content)}`;
  }

  /** Undefined unless the request posts a form with a ticket of ours. */
  submissionOf({ body: form, url }: FastifyRequest): Submission | undefined {
    if (!(form instanceof Form)) return undefined;
    const [content = '', signature = ''] = form.exact(FORM_TICKET).split('.');
    if (!sameSecret(signature, this.signatureOf(content))) return undefined;
    const ticket = JSON.parse(Buffer.from(content, 'base64url').toString()) as Ticket;
    // The ticket's nonce is among the fields and is never stored, so the id helps no one to guess
    // a password that is among them too.
    const id = this.ledger.keyring.idFor('submission', JSON.stringify([url, form.fields]));
    return { ...ticket, form, id };
  }

  private signatureOf(content: string): string {
    return this.ledger.keyring.idFor('ticket', content);
  }
}
