import { hostname } from 'node:os';
import { Inject, Injectable } from '@nestjs/common';
import { sha256 } from '@passledger/crypto';
import { DataFolder } from '@passledger/storage';
import { Background } from '../background/background';
import { Leases } from '../background/leases';
import { SETTINGS, type Settings } from '../settings';

/** An instance on a shared store holds a lease of its own, by which a key rotation sees it run. */
@Injectable()
export class Presence {
  constructor(
    background: Background,
    leases: Leases,
    folder: DataFolder,
    @Inject(SETTINGS) settings: Settings,
  ) {
    if (!settings.storeUrl) return;
    const lease = leases.for(`instance.${sha256(`${hostname()} ${folder.path}`).slice(0, 16)}`);
    background.add('presence', 5000, () => lease.hold());
  }
}
