import { Injectable } from '@nestjs/common';
import { accounts, after, DAY, passed, sessionHolds } from '@passledger/domain';
import { FailureLimiter, type AdmittedRequest, type Form } from '@passledger/http';
import { Ledger } from '@passledger/ledger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Browser } from '../browser';
import { seal, unseal } from './sealed';
import { isSecretField } from './secret-fields';
import type { Submission } from './tickets';

/** The query parameter that has a page fill its form with the unsent text. */
export const UNSENT = 'unsent';
export const UNSENT_PATH = '/unsent';

/** A ticket that is older than this no longer lets its holder store anything. */
const TICKET_LASTS = 7 * DAY;

interface Draft {
  readonly page: string;
  readonly fields: Form['fields'];
}

/**
 * The text of a form that came after its session had ended. An account has room for one. It opens
 * only in the browser that sent it, so no one can fill in another's form by sending them a link.
 */
@Injectable()
export class UnsentForms {
  constructor(
    private readonly ledger: Ledger,
    private readonly limiter: FailureLimiter,
    private readonly browser: Browser,
  ) {}

  /** Returns the path that leads back to the form after signing in. */
  async keep(submission: Submission, reply: FastifyReply): Promise<string> {
    const { accountName, page, form, id, issuedAt, epoch } = submission;
    const request = reply.request as AdmittedRequest;
    const now = this.ledger.clock.now();
    if (passed(after(issuedAt, TICKET_LASTS), now)) return UNSENT_PATH;
    // The sender has no session, so each write counts towards the limit of their address.
    await this.limiter.watch(request);
    this.limiter.count(request);
    // Whoever was shut out by a reset, a report or an erasure may still hold a page with a ticket.
    const { state: account } = await this.ledger.recent.load(accounts, accountName);
    if (!request.session && !sessionHolds(account, epoch, now)) return UNSENT_PATH;
    const secret = `${id} ${this.browser.visitorSecret(reply)}`;
    const draft: Draft = { page, fields: form.fields.filter(([name]) => !isSecretField(name)) };
    await this.ledger.vault.update('replies', this.entryIdOf(accountName), () => ({
      owner: 'installation',
      value: seal(JSON.stringify(draft), secret),
      discardAt: after(now, DAY),
    }));
    return `${UNSENT_PATH}/${id}`;
  }

  async find(accountName: string, id: string, request: FastifyRequest): Promise<Draft | undefined> {
    const { vault, clock } = this.ledger;
    const entry = await vault.get<string>('replies', this.entryIdOf(accountName));
    if (!entry || passed(entry.discardAt ?? null, clock.now())) return undefined;
    const text = unseal(entry.value, `${id} ${this.browser.cookie(request, 'visitor') ?? ''}`);
    return text === undefined ? undefined : (JSON.parse(text) as Draft);
  }

  /** Once the restored form has been sent, Back must not say again that it was not. */
  async forget({ accountName, page }: Submission, request: FastifyRequest): Promise<void> {
    const id = new URLSearchParams(page.split('?')[1]).get(UNSENT);
    if (id && (await this.find(accountName, id, request)))
      await this.ledger.vault.destroy('replies', [this.entryIdOf(accountName)]);
  }

  private entryIdOf(accountName: string): string {
    return `unsent-${this.ledger.keyring.idFor('unsent', accountName)}`;
  }
}
