import { hostname } from 'node:os';
import { Inject, Injectable } from '@nestjs/common';
import { sha256 } from '@passledger/crypto';
import { Ledger, LivenessProbe } from '@passledger/ledger';
import { DataFolder } from '@passledger/storage';
import { Background } from '../background/background';
import { Leases } from '../background/leases';
import { SETTINGS, type Settings } from '../settings';

/** An instance on a shared store answers the roll call, by which a key rotation sees it run. */
@Injectable()
export class Presence {
  constructor(
    background: Background,
    ledger: Ledger,
    leases: Leases,
    folder: DataFolder,
    @Inject(SETTINGS) settings: Settings,
  ) {
    if (!settings.storeUrl) return;
    const instance = sha256(`${hostname()} ${folder.path}`).slice(0, 16);
    const probe = new LivenessProbe(ledger.vault, leases.for(LivenessProbe.jobOf(instance)));
    background.add('presence', 5000, () => probe.answer());
  }
}
