import type { AmendmentOutcome, Policy, PolicyVersion, PresetName } from '@passledger/client';
import { PRESETS } from '@passledger/domain';
import { Option, type Command } from 'commander';
import { connect } from '../connect';
import { repeated } from '../flags';
import { aligned, print, when, type JsonFlag } from '../output';
import { amendmentInFile, changesInFlags } from './policy-changes';

interface AmendFlags extends JsonFlag {
  preset?: PresetName;
  file?: string;
  set?: string[];
  reachesExisting: 'yes' | 'no';
  from?: string;
  dryRun?: boolean;
}

export function addPolicy(program: Command): void {
  const policy = program.command('policy').description('show or amend the password policy');
  policy
    .command('show')
    .description('show the policy in force')
    .action(async (flags: JsonFlag) => {
      const inForce = await connect().getPolicy();
      await print(flags, inForce, ...describePolicy(inForce));
    });
  policy
    .command('amend')
    .description('amend the policy: first the preset, then the file, then each --set')
    .addOption(new Option('--preset <name>', "take a preset's rules").choices(Object.keys(PRESETS)))
    .option('--file <path>', 'JSON: some fields of a policy, or the output of "policy show --json"')
    .option(
      '--set <field=value>',
      'such as maxAgeDays=null or reminderDays=7,1 (repeatable)',
      repeated,
    )
    .addOption(
      new Option('--reaches-existing <answer>', 'whether it governs passwords that are already set')
        .choices(['yes', 'no'])
        .makeOptionMandatory(),
    )
    .option('--from <time>', 'from when it reaches them (default: now)')
    .option('--dry-run', 'show what it would do, and change nothing')
    .action(amend);
}

async function amend(flags: AmendFlags): Promise<void> {
  const { preset, file, set, from, dryRun } = flags;
  const reachesExisting = flags.reachesExisting === 'yes';
  if (!preset && file === undefined && !set) throw new Error('Give --preset, --file or --set.');
  if (from !== undefined && !reachesExisting)
    throw new Error('--from needs --reaches-existing yes.');
  const filed = file === undefined ? {} : await amendmentInFile(file);
  const changes = { ...filed.changes, ...changesInFlags(set ?? []) };

  const client = connect();
  const before = await client.getPolicy();
  const outcome = await client.amendPolicy({
    preset: preset ?? filed.preset,
    changes,
    reachesExisting,
    reachesExistingFrom: from,
    dryRun,
  });
  await print(flags, outcome, ...describeAmendment(before.policy, outcome));
}

function textOf(value: Policy[keyof Policy]): string {
  return [value].flat().join(', ') || 'none';
}

function fieldsOf(policy: Policy): (keyof Policy)[] {
  return Object.keys(policy) as (keyof Policy)[];
}

function describePolicy({ version, adoptedAt, adoptedBy, policy }: PolicyVersion): string[] {
  const rows = fieldsOf(policy).flatMap((field) =>
    textOf(policy[field])
      .split(/\r?\n/)
      .map((line, index) => [index === 0 ? field : '', line]),
  );
  return [`Version ${version}, adopted ${when(adoptedAt)} by ${adoptedBy}`, '', ...aligned(rows)];
}

function describeAmendment(before: Policy, outcome: AmendmentOutcome): string[] {
  const { policy, version, dryRun, reachesExistingFrom, affected } = outcome;
  const changed = fieldsOf(policy)
    .filter((field) => textOf(before[field]) !== textOf(policy[field]))
    .map((field) => [
      `  ${field}`,
      field.startsWith('acknowledgementText')
        ? 'new text'
        : `${textOf(before[field])} -> ${textOf(policy[field])}`,
    ]);
  return [
    dryRun
      ? `Dry run: nothing was changed. Version ${version} would be:`
      : `Version ${version} is in force:`,
    ...(changed.length > 0 ? aligned(changed) : ['  the same in every field']),
    ...(reachesExistingFrom === null
      ? ['Existing passwords keep their terms.']
      : [
          `It reaches existing passwords from ${when(reachesExistingFrom)}:`,
          ...aligned([
            ['  passwords reached', affected.accounts],
            ['  expiry dates moved', affected.expiriesMoved],
            ['  expiring at once', affected.expiringAtOnce],
          ]),
        ]),
  ];
}
