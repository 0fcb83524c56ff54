import type { Expiry, PassledgerClient, Proof } from '@passledger/client';
import { Option, type Command } from 'commander';
import { connect } from '../connect';
import { accountCommand } from '../flags';
import { print, when, type JsonFlag } from '../output';
import { askAnswers } from './answers';
import { warnFirst } from './warnings';

interface ResetFlags extends JsonFlag {
  photoId?: string;
  supervisor?: string;
  challenge?: boolean;
  onBehalfOf?: string;
}

export function addIssue(account: Command): void {
  accountCommand(
    account,
    'issue',
    'issue an initial password; the owner is mailed a link to it',
  ).action(async (name: string, flags: JsonFlag) => {
    const result = await connect().issueInitialPassword(name);
    await print(flags, result, `Issued an initial password for ${name}.`, describeLink(result));
  });
}

function withProof(command: Command): Command {
  return command
    .argument('<name>', 'the account name')
    .addOption(
      new Option('--photo-id <note>', 'what you sighted').conflicts(['supervisor', 'challenge']),
    )
    .addOption(
      new Option('--supervisor <name>', 'the supervisor who vouched').conflicts('challenge'),
    )
    .option('--challenge', 'read the security answers from standard input, one a line')
    .option('--on-behalf-of <operator>', 'who is at the desk, logged beside the API client');
}

export function addReset(account: Command): void {
  withProof(account.command('reset'))
    .description('reset a password on one proof of identity; the owner is mailed a link')
    .action(async (name: string, flags: ResetFlags) => {
      const client = connect();
      await warnFirst(await ifOwnMailbox(client, name));
      const proof = await proofOf(client, name, flags);
      const result = await client.assistedReset(name, { proof, onBehalfOf: flags.onBehalfOf });
      await print(flags, result, `Reset the password of ${name}.`, describeLink(result));
    });
}

export function addResetFactor(account: Command): void {
  withProof(account.command('reset-second-factor'))
    .description('remove every second factor on one proof of identity; the password stays')
    .action(async (name: string, flags: ResetFlags) => {
      const client = connect();
      const proof = await proofOf(client, name, flags);
      await client.resetSecondFactor(name, { proof, onBehalfOf: flags.onBehalfOf });
      await print(
        flags,
        { accountName: name.toLowerCase() },
        `Removed the second factors of ${name}.`,
      );
    });
}

export function addUnlock(account: Command): void {
  accountCommand(account, 'unlock', 'lift a lock without a reset').action(
    async (name: string, flags: JsonFlag) => {
      const client = connect();
      const before = await client.getAccount(name);
      await client.liftLock(name);
      const { accountName, lockedUntil, locks } = await client.getAccount(name);
      const lifted = locks.length < before.locks.length;
      const left = lockedUntil ? [`Codes stay locked until ${when(lockedUntil)}.`] : [];
      await print(
        flags,
        { accountName, lifted, lockedUntil },
        lifted ? `Lifted the lock of ${name}.` : `${name} had no lock to lift.`,
        ...left,
      );
    },
  );
}

async function ifOwnMailbox(client: PassledgerClient, name: string): Promise<string[]> {
  const { email, recoveryEmail = email } = await client.getAccountDetails(name);
  return recoveryEmail === email
    ? [
        `There is no recovery address, so the link goes to ${email}, which this password may be needed to open.`,
      ]
    : [];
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
