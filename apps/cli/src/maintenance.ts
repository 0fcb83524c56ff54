import type { Command } from 'commander';
import type { RestoreOptions, Rotated, Settings } from '@passledger/server';
import { loadServer } from './load-server';
import { jsonOption, print, type JsonFlag } from './output';

const REVIVED = [
  'Passwords, keys and accounts that were changed, revoked or erased after that are back.',
  'So are used recovery codes, removed second factors, and former security answers and addresses.',
  'Second factors that were added since are gone, and so are later suspensions and role changes.',
  'Before you open the service, follow "What a restore brings back" in docs/operations.md.',
];
const NOT_NOTED =
  'No note could be written in the data folder, so the log will not show this backup.';
const OTHER_INSTANCES =
  'Give the new key to every instance, and scavenge each EventStoreDB node to remove what the old key opens.';

/** Commands that work on the data folder and the store, and not through a running service. */
export function addMaintenance(program: Command): void {
  const add = (usage: string, description: string): Command =>
    program.command(usage).description(description).addOption(jsonOption());

  add('backup', 'copy the SQLite store as of one moment; the service may be running')
    .requiredOption('--out <file>', 'the file to write, which must not exist')
    .action(backup);
  add('restore <file>', 'check a backup, and put it into a data folder that has no data')
    .option('--dry-run', 'only check the backup; the service may be running')
    .option('--accept-damage', 'restore a store that was already damaged when it was copied')
    .action(restore);
  add('rotate-key', 'with every instance stopped, reseal the vault under a new master key')
    .option('--new-key-file <file>', 'take the new key from this file, and write no key file')
    .action(rotateKey);
  add(
    'rotate-log-keys',
    'with every instance stopped, replace the keys that seal and sign the log',
  ).action(rotateLogKeys);
  add(
    'reset-second-factor <account>',
    "with the service stopped, remove an account's second factors and lift its locks",
  ).action(resetSecondFactor);
  add('admin-key', 'with the service stopped, mint a new administrator key').action(adminKey);
  add('rebuild', 'with the service stopped, rebuild every projection from the log').action(rebuild);
}

async function backup(options: JsonFlag & { out: string }): Promise<void> {
  const taken = loadServer().takeBackup(settings(), options.out);
  await print(
    options,
    taken,
    `Wrote ${taken.events} events and ${taken.vaultEntries} vault entries to ${taken.file}.`,
    `The master key is not in the backup, and a restore needs it: keep key ${taken.masterKeyId} in another place.`,
  );
  if (!taken.noted) process.stderr.write(`${NOT_NOTED}\n`);
}

async function restore(file: string, options: JsonFlag & RestoreOptions): Promise<void> {
  const restored = await loadServer().restoreBackup(settings(), file, options);
  const { events, vaultEntries, takenAt, damage } = restored;
  await print(
    options,
    restored,
    `${options.dryRun ? 'Checked' : 'Restored'} ${events} events and ${vaultEntries} vault entries, as of ${takenAt}.`,
    ...(damage ? [`The store is damaged. ${damage}`] : []),
    ...(options.dryRun ? [] : REVIVED),
  );
}

async function rotateKey(options: JsonFlag & { newKeyFile?: string }): Promise<void> {
  const given = settings();
  const rotated = await loadServer().rotateMasterKey(given, options.newKeyFile);
  await print(
    options,
    rotated,
    `Resealed ${rotated.resealed} vault entries. The store is now under key ${rotated.masterKeyId}.`,
    ...whatIsLeft(given, rotated, options.newKeyFile),
  );
}

function whatIsLeft(
  { masterKeyFile, storeUrl }: Settings,
  { retiredKeyFile, unreadable }: Rotated,
  newKeyFile: string | undefined,
): string[] {
  return [
    ...(unreadable ? [`${unreadable} entries open under neither key, and were left alone.`] : []),
    newKeyFile === undefined
      ? `The new key is in ${masterKeyFile}. Copy it to where you keep your keys.`
      : `Before a start, make PASSLEDGER_MASTER_KEY_FILE hold the key from ${newKeyFile}.`,
    `Earlier backups need the old key: keep it for as long as you keep them.${retiredKeyFile ? ` It is in ${retiredKeyFile}.` : ''}`,
    ...(storeUrl ? [OTHER_INSTANCES] : []),
  ];
}

async function rotateLogKeys(options: JsonFlag): Promise<void> {
  const rotated = await loadServer().rotateLogKeys(settings());
  const { resealed, fingerprint, damage } = rotated;
  await print(
    options,
    rotated,
    `Sealed ${resealed} earlier events under a new key. The old one is refused from now on.`,
    `Give your auditors the new signing key, and confirm its fingerprint: ${fingerprint}`,
    'Take a backup now: restoring an earlier one brings the old keys back.',
    ...(damage ? ['The log is damaged, so nothing was signed. An export shows where.'] : []),
  );
}

async function resetSecondFactor(account: string, options: JsonFlag): Promise<void> {
  const outcome = await loadServer().letBackIn(settings(), account);
  const { accountName, factorsRemoved, lockLifted } = outcome;
  await print(
    options,
    outcome,
    factorsRemoved
      ? `Removed the second factors and recovery codes of ${accountName}, who can now sign in with the password and enrol again.`
      : `${accountName} has no second factor.`,
    ...(lockLifted ? ['Lifted the locks on the account.'] : []),
  );
}

async function adminKey(options: JsonFlag): Promise<void> {
  const client = await loadServer().mintAdminKey(settings());
  await print(options, client, client.key);
  if (options.json) return;
  process.stderr.write(
    `This key of client ${client.id} is shown only once. Earlier keys work until you revoke them.\n`,
  );
}

async function rebuild(options: JsonFlag): Promise<void> {
  const outcome = await loadServer().rebuildProjections(settings());
  await print(
    options,
    outcome,
    `Rebuilt ${outcome.projections.join(', ')} from ${outcome.events} events.`,
  );
}

function settings(): Settings {
  return loadServer().readSettings(process.env);
}
