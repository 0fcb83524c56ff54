import { PROJECTIONS, Projector, Tables } from '@passledger/projections';
import {
  openExistingInstallation,
  type InstallationSettings,
  type Surroundings,
} from './installation';

/** Sends no mail: the outbox comes back with only the letters that were never settled. */
export async function rebuildProjections(
  settings: InstallationSettings,
  surroundings?: Surroundings,
): Promise<{ events: number; projections: string[] }> {
  const installation = await openExistingInstallation(settings, surroundings);
  try {
    const path = installation.folder.file('projections.db');
    Tables.remove(path);
    const projector = await Projector.open(path, PROJECTIONS, installation.ledger);
    let events = 0;
    projector.on('applied', (batch) => (events += batch.length));
    await projector.catchUp().finally(() => projector.close());
    return { events, projections: PROJECTIONS.map(({ name }) => name) };
  } finally {
    await installation.close();
  }
}
