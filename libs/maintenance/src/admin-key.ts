import { randomUUID } from 'node:crypto';
import { enrolClient, newApiKey, type CreatedClient } from '@passledger/commands';
import { withInstallation, type InstallationSettings, type Overrides } from './installation';
import { operatorContext } from './operator';

/** Creates an administrator's API key. Earlier keys stay valid, since they may still be in use. */
export function mintAdminKey(
  settings: InstallationSettings,
  overrides?: Overrides,
): Promise<CreatedClient> {
  return withInstallation(settings, overrides, ({ ledger }) =>
    enrolClient(ledger, operatorContext(), {
      id: randomUUID(),
      key: newApiKey(),
      name: 'admin',
      roles: ['admin'],
    }),
  );
}
