import { randomUUID } from 'node:crypto';
import { enrolClient, newApiKey, type CreatedClient } from '@passledger/commands';
import { withInstallation, type InstallationSettings, type Surroundings } from './installation';
import { operatorContext } from './operator';

/** Adds an administrator. Earlier keys are left alone: they may be lost, or merely not at hand. */
export function mintAdminKey(
  settings: InstallationSettings,
  surroundings?: Surroundings,
): Promise<CreatedClient> {
  return withInstallation(settings, surroundings, ({ ledger }) =>
    enrolClient(ledger, operatorContext(), {
      id: randomUUID(),
      key: newApiKey(),
      name: 'admin',
      roles: ['admin'],
    }),
  );
}
