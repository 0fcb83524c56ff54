import type { KeyObject } from 'node:crypto';
import type { Checkpoint, Damage, Recorded } from '@passledger/domain';
import { signed } from '../signatures';
import { FIRST_VERSION, firstLink, FORMAT, nextLink, ROTATED_VERSION, type Header } from './format';

/** Makes the lines of one export, which must be asked for in their order. */
export class ExportWriter {
  readonly header: string;
  private link: string;

  constructor(installationId: string, { rotated = false } = {}) {
    const version = rotated ? ROTATED_VERSION : FIRST_VERSION;
    const header: Header = { format: FORMAT, version, installationId };
    this.header = lineOf(header);
    this.link = firstLink(header);
  }

  event(event: Recorded, fault?: Damage['fault']): string {
    // A checkpoint that contradicts the log is itself a genuine event, so its line is not marked.
    const damage = fault === 'checkpoint' ? undefined : fault;
    const { id, stream, revision, position, type, occurredAt, actor, data } = event;
    const { version, correlationId, previousHash, hash } = event;
    try {
      const link = (this.link = nextLink(this.link, event));
      const asInApi = { id, stream, revision, position, type, occurredAt, actor, data };
      return lineOf({ ...asInApi, version, correlationId, previousHash, hash, link, damage });
    } catch (error) {
      // A forged event that cannot be serialised must not stop the rest of the export.
      if (!damage) throw error;
      return lineOf({ stream, revision, position, damage });
    }
  }

  closing(checkpoint: Checkpoint, signingKey: KeyObject): string {
    return lineOf(signed({ checkpoint, link: this.link }, signingKey));
  }

  damagedClosing(damage: Damage): string {
    return lineOf({ checkpoint: null, damage });
  }
}

/** Escapes all but ASCII, so that no shell or code page on the way can change the line. */
export function lineOf(value: object): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(value).replace(/[\u007f-\uffff]/g, escape)}\n`;
}
