import type { KeyObject } from 'node:crypto';
import type { Instant } from '@passledger/domain';
import { lineOf } from '../export/writer';
import { signed } from '../signatures';
import {
  ANNEX_FORMAT,
  ANNEX_VERSION,
  annexLink,
  type AnnexEntry,
  type AnnexHeader,
} from './format';

/** Makes the lines of one annex, which must be asked for in their order. */
export class AnnexWriter {
  readonly header: string;
  private link = '';

  constructor(about: Omit<AnnexHeader, 'format' | 'version'>) {
    this.header = this.linked({ format: ANNEX_FORMAT, version: ANNEX_VERSION, ...about });
  }

  entry(entry: AnnexEntry): string {
    return this.linked(entry);
  }

  closing(accessFrom: Instant, signingKey: KeyObject): string {
    return lineOf(signed({ accessFrom, link: this.link }, signingKey));
  }

  private linked(line: AnnexHeader | AnnexEntry): string {
    this.link = annexLink(this.link, line);
    return lineOf({ ...line, link: this.link });
  }
}
