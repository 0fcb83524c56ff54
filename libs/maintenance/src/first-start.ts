import { existsSync, readFileSync, rmSync } from 'node:fs';
import { ApiKeys, enrolClient, newApiKey } from '@passledger/commands';
import {
  amendPolicy,
  clients,
  FIRST_POLICY,
  installations,
  policies,
  record,
  recordStart,
} from '@passledger/domain';
import { Ledger, Refused, serviceContext, ignoring } from '@passledger/ledger';
import { DataFolder, renameDurably, writeFileDurably } from '@passledger/storage';

const FIRST_ADMINISTRATOR = { id: 'admin', name: 'admin', roles: ['admin'] } as const;

/** Each step happens once, however many instances start together or however often one crashes. */
export async function completeFirstStart(ledger: Ledger, folder: DataFolder): Promise<void> {
  const context = serviceContext();
  const { installationId, publicKey } = ledger.keyring;
  await ledger.run(installations, undefined, context, {
    decide: (installation) => recordStart(installation, { installationId, publicKey }),
  });
  await ledger.run(policies, undefined, context, {
    decide: (history, now) =>
      history.length > 0
        ? record()
        : amendPolicy(history, { policy: FIRST_POLICY, reachesExistingFrom: null }, now),
  });

  // The key is saved first, so that a crash cannot lose it. It becomes `admin.key` once it works.
  const candidate = `${folder.file('admin.key')}.new`;
  if ((await ledger.load(clients, FIRST_ADMINISTRATOR.id)).state.status === 'unregistered') {
    const key = newApiKey();
    writeFileDurably(candidate, `${key}\n`);
    await enrolClient(ledger, context, { ...FIRST_ADMINISTRATOR, key }).catch(ignoring(Refused));
  }
  if (!existsSync(candidate)) return;
  const works = await new ApiKeys(ledger).find(readFileSync(candidate, 'utf8').trim());
  if (works) renameDurably(candidate, folder.file('admin.key'));
  else rmSync(candidate);
}
