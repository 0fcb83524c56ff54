import { Injectable } from '@nestjs/common';
import { after, DAY, passed } from '@passledger/domain';
import { FailureLimiter, type Form } from '@passledger/http';
import { Ledger } from '@passledger/ledger';
import type { FastifyRequest } from 'fastify';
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

/** The text of a form that came after its session had ended. An account has room for one. */
@Injectable()
export class UnsentForms {
  constructor(
    private readonly ledger: Ledger,
    private readonly limiter: FailureLimiter,
  ) {}

  /** Returns the path that leads back to the form after signing in. */
  async keep(submission: Submission, request: FastifyRequest): Promise<string> {
    const { accountName, page, form, id, issuedAt } = submission;
    const now = this.ledger.clock.now();
    if (passed(after(issuedAt, TICKET_LASTS), now)) return UNSENT_PATH;
    // The sender has no session, so each write counts towards the limit of their address.
    await this.limiter.watch(request);
    this.limiter.count(request);
    const draft: Draft = { page, fields: form.fields.filter(([name]) => !isSecretField(name)) };
    await this.ledger.vault.update('replies', this.entryIdOf(accountName), () => ({
      owner: 'installation',
      value: seal(JSON.stringify(draft), id),
      discardAt: after(now, DAY),
    }));
    return `${UNSENT_PATH}/${id}`;
  }

  async find(accountName: string, id: string): Promise<Draft | undefined> {
    const { vault, clock } = this.ledger;
    const entry = await vault.get<string>('replies', this.entryIdOf(accountName));
    if (!entry || passed(entry.discardAt ?? null, clock.now())) return undefined;
    const text = unseal(entry.value, id);
    return text === undefined ? undefined : (JSON.parse(text) as Draft);
  }

  /** Once the restored form has been sent, Back must not say again that it was not. */
  async forget({ accountName, page }: Submission): Promise<void> {
    const id = new URLSearchParams(page.split('?')[1]).get(UNSENT);
    if (id && (await this.find(accountName, id)))
      await this.ledger.vault.destroy('replies', [this.entryIdOf(accountName)]);
  }

  private entryIdOf(accountName: string): string {
    return `unsent-${this.ledger.keyring.idFor('unsent', accountName)}`;
  }
}
