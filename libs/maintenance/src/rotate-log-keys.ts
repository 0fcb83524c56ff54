import { fingerprintOf, LogSigner, parsePublicKey, vouchFor } from '@passledger/audit';
import { installations, type Damage } from '@passledger/domain';
import { Ledger, readKeyring, renewKeyring } from '@passledger/ledger';
import { StartError } from '@passledger/storage';
import { completeHandover } from './handover';
import {
  requireNoInstance,
  withInstallation,
  type InstallationSettings,
  type Overrides,
} from './installation';

export interface RotatedLogKeys {
  /** How many earlier events were sealed again under the new key. */
  readonly resealed: number;
  /** The new signing key, as PEM. */
  readonly publicKey: string;
  readonly fingerprint: string;
  /** The first damage in the log. The rotation goes ahead anyway, since the old key may be stolen. */
  readonly damage: Damage | null;
}

export function rotateLogKeys(
  settings: InstallationSettings,
  overrides?: Overrides,
): Promise<RotatedLogKeys> {
  return withInstallation(settings, overrides, ({ ledger }) => rotateKeysOf(ledger, settings));
}

/** An interruption leaves either the old keys or the new, and a store that starts. */
export async function rotateKeysOf(
  old: Ledger,
  settings: InstallationSettings,
): Promise<RotatedLogKeys> {
  const { rawLog, vault, keyring, clock, logger } = old;
  // Read this first, so that damage to the stream stops the rotation before anything changes.
  if (!(await old.load(installations)).state.id) {
    throw new StartError('The first start is unfinished. Start the service once.');
  }
  const { resealed } = await renewKeyring(old, {
    vouchFor: (publicKey) => vouchFor(publicKey, keyring.installationId, keyring.signingKey),
    requireAlone: () => requireNoInstance(settings, vault),
  });

  const ledger = new Ledger(rawLog, vault, await readKeyring(vault), clock, logger);
  await completeHandover(ledger);
  const logSigner = new LogSigner(ledger);
  try {
    const damage = (await logSigner.sweep()) ?? null;
    // So that the latest checkpoint is under the key that the service now gives out.
    await logSigner.checkpoint(() => Promise.resolve(true));
    const { publicKey } = ledger.keyring;
    return { resealed, publicKey, fingerprint: fingerprintOf(parsePublicKey(publicKey)), damage };
  } finally {
    logSigner.close();
    await ledger.alarm.settled();
  }
}
