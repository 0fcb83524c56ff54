import { randomUUID } from 'node:crypto';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { newToken } from '@passledger/crypto';
import {
  clients,
  createClient,
  systems,
  warningsOfRoles,
  type Role,
  type Warning,
} from '@passledger/domain';
import { pendingSecret, Ledger, Refused, type Context } from '@passledger/ledger';

export interface NewClient {
  readonly name: string;
  readonly roles: readonly Role[];
  readonly addressRanges?: readonly string[];
  readonly system?: string;
}

export interface CreatedClient {
  readonly id: string;
  readonly name: string;
  readonly roles: readonly Role[];
  readonly system?: string;
  /** The key can be shown only once, because only its digest is stored. */
  readonly key: string;
  readonly warnings: readonly Warning[];
}

@SentBy('admin')
export class CreateClient extends PassledgerCommand<NewClient, CreatedClient> {}

export function newApiKey(): string {
  return `plk_${newToken()}`;
}

export async function enrolClient(
  ledger: Ledger,
  context: Context,
  { id, key, name, roles, addressRanges, system }: NewClient & { id: string; key: string },
): Promise<CreatedClient> {
  const digest = pendingSecret('api-key', () => ({}), ledger.secrets.idFor('api-key', key));
  const client = { id, name, roles: [...new Set(roles)], ...(system && { system }) };
  const warnings = warningsOfRoles(roles);
  await ledger.run(clients, id, context, {
    pendingSecrets: [digest],
    decide: (state) =>
      createClient(
        state,
        { ...client, addressRanges: addressRanges ?? null, keyId: digest.id },
        context.actor,
      ),
    reply: () => ({ ...client, warnings }),
  });
  return { ...client, key, warnings };
}

@CommandHandler(CreateClient)
export class CreateClientHandler implements ICommandHandler<CreateClient> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, input }: CreateClient): Promise<CreatedClient> {
    // With a misspelt system the subscriber would hear nothing, and nobody would know why.
    if (
      input.system &&
      (await this.ledger.load(systems, input.system)).state.status !== 'registered'
    ) {
      const detail = 'The system must be a registered one.';
      throw new Refused({ code: 'invalid-request', detail, field: 'system' });
    }
    return enrolClient(this.ledger, context, { ...input, id: randomUUID(), key: newApiKey() });
  }
}
