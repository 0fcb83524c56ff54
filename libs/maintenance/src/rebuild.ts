import { PROJECTIONS, Projector, Tables } from '@passledger/projections';
import { withInstallation, type InstallationSettings, type Overrides } from './installation';

/** Sends no mail: the outbox comes back with only the notifications that were never settled. */
export function rebuildProjections(
  settings: InstallationSettings,
  overrides?: Overrides,
): Promise<{ events: number; projections: string[] }> {
  return withInstallation(settings, overrides, async ({ folder, ledger }) => {
    const path = folder.file('projections.db');
    Tables.remove(path);
    const projector = await Projector.open(path, PROJECTIONS, ledger);
    let events = 0;
    projector.on('applied', (batch) => (events += batch.length));
    await projector.catchUp().finally(() => projector.close());
    return { events, projections: PROJECTIONS.map(({ name }) => name) };
  });
}
