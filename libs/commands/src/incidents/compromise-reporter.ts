import { Injectable } from '@nestjs/common';
import {
  accounts,
  isOwner,
  reportCompromise,
  streamOf,
  type Account,
  type FactorKind,
  type KeyMade,
  type OpenAccount,
  type VaultId,
} from '@passledger/domain';
import {
  pendingSecret,
  Ledger,
  MissingSecretError,
  retryIfStale,
  type Context,
} from '@passledger/ledger';
import { keysMadeBy, Projector } from '@passledger/projections';
import { markBrowser, newMarkNonce, sourceWithNewMark, type Marked } from '../credentials/sources';

export interface Report {
  readonly accountName: string;
  readonly reason: string;
  readonly revoke: boolean;
  /** Given if the report is made in the portal, whose session must still hold when it is recorded. */
  readonly sessionEpoch?: number;
}

/** What a thief may have left behind, for the security team to look into. */
export interface Reported {
  readonly accountName: string;
  readonly keysMade?: readonly KeyMade[];
  readonly lateFactors?: readonly FactorKind[];
}

/** Records a compromise (clauses 3 and 9), whether the owner or the security team reports it. */
@Injectable()
export class CompromiseReporter {
  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
  ) {}

  async report(
    context: Context,
    { accountName, reason, revoke, sessionEpoch }: Report,
  ): Promise<Reported & Marked> {
    const keysMade = await this.projector.read((tables) => keysMadeBy(tables, accountName));
    const [{ keyring }, nonce] = [this.ledger, newMarkNonce()];
    return retryIfStale(() => {
      const note = pendingSecret('note', () => ({ text: reason }));
      // A report may drop the recovery address, which takes a copy of the contact entry without it.
      // If that entry is replaced after it was copied, the report starts again.
      let copiedContactId: VaultId | undefined;
      const bareContact = pendingSecret('contact', async (account: Account) => {
        copiedContactId = (account as OpenAccount).contactId;
        const stream = streamOf(accounts, accountName);
        return {
          email: (await this.ledger.secrets.read('contact', stream, copiedContactId)).email,
        };
      });
      const report = {
        actor: context.actor,
        noteId: note.id,
        revoke,
        sessionEpoch,
        keysMade,
        bareContactId: bareContact.id,
      };
      return this.ledger.run(accounts, accountName, context, {
        pendingSecrets: [note, bareContact],
        decide: (account, now) => {
          if (copiedContactId && account.status === 'open' && account.contactId !== copiedContactId)
            throw new MissingSecretError('The addresses were replaced after they were read.');
          const source =
            account.status === 'open'
              ? sourceWithNewMark(keyring, context, account, nonce)
              : undefined;
          return reportCompromise(account, { ...report, source }, now);
        },
        reply: ({ state }, [event]) => {
          const data = event?.type === 'CompromiseReported' ? event.data : undefined;
          // A report ends every browser's mark, but the owner must be able to sign in again.
          const isOwn = state.status === 'open' && isOwner(context.actor, state);
          return {
            accountName,
            keysMade: data?.keysMade,
            lateFactors: data?.lateFactors,
            ...(isOwn && markBrowser(keyring, context, state, nonce)),
          };
        },
      });
    });
  }
}
