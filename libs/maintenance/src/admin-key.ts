import { randomUUID } from 'node:crypto';
import { enrolClient, newApiKey, type CreatedClient } from '@passledger/commands';
import {
  openExistingInstallation,
  type InstallationSettings,
  type Surroundings,
} from './installation';
import { operatorContext } from './operator';

/** Adds an administrator. Earlier keys are left alone: they may be lost, or merely not at hand. */
export async function mintAdminKey(
  settings: InstallationSettings,
  surroundings?: Surroundings,
): Promise<CreatedClient> {
  const installation = await openExistingInstallation(settings, surroundings);
  try {
    return await enrolClient(installation.ledger, operatorContext(), {
      id: randomUUID(),
      key: newApiKey(),
      name: 'admin',
      roles: ['admin'],
    });
  } finally {
    await installation.close();
  }
}
