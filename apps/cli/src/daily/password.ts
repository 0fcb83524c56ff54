import type { Expiry, PassledgerClient, Proof } from '@passledger/client';
import { Option, type Command } from 'commander';
import { connect } from '../connect';
import { jsonOption, print, when, type JsonFlag } from '../output';
import { askAnswers } from './answers';

interface ResetFlags extends JsonFlag {
  photoId?: string;
  supervisor?: string;
  challenge?: boolean;
  onBehalfOf?: string;
}

export function addIssue(account: Command): void {
  account
    .command('issue')
    .description('issue an initial password; the owner is mailed a link to it')
    .argument('<name>', 'the account name')
    .addOption(jsonOption())
    .action(async (name: string, flags: JsonFlag) => {
      const result = await connect().issueInitialPassword(name);
      await print(flags, result, `Issued an initial password for ${name}.`, describeLink(result));
    });
}

export function addReset(account: Command): void {
  account
    .command('reset')
    .description('reset a password on one proof of identity; the owner is mailed a link')
    .argument('<name>', 'the account name')
    .addOption(
      new Option('--photo-id <note>', 'what you sighted').conflicts(['supervisor', 'challenge']),
    )
    .addOption(
      new Option('--supervisor <name>', 'the supervisor who vouched').conflicts('challenge'),
    )
    .option('--challenge', 'read the security answers from standard input, one a line')
    .option('--on-behalf-of <operator>', 'who is at the desk, logged beside the API client')
    .addOption(jsonOption())
    .action(async (name: string, flags: ResetFlags) => {
      const client = connect();
      const proof = await proofOf(client, name, flags);
      const result = await client.assistedReset(name, { proof, onBehalfOf: flags.onBehalfOf });
      await print(flags, result, `Reset the password of ${name}.`, describeLink(result));
    });
}

async function proofOf(client: PassledgerClient, name: string, flags: ResetFlags): Promise<Proof> {
  if (flags.photoId !== undefined) return { type: 'photo-id', reference: flags.photoId };
  if (flags.supervisor !== undefined) return { type: 'supervisor', supervisor: flags.supervisor };
  if (!flags.challenge) throw new Error('Give a proof: --photo-id, --supervisor or --challenge.');
  const { securityQuestions } = await client.getAccountDetails(name);
  if (securityQuestions.length === 0)
    throw new Error(`${name} has no security questions. Use another proof.`);
  return { type: 'challenge', answers: await askAnswers(securityQuestions) };
}

function describeLink({ expiresAt }: Expiry): string {
  return `The owner is being mailed a link to the new one, which lasts until ${when(expiresAt) ?? 'it is used'}.`;
}
