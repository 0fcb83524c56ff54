import { networkOf } from '@passledger/bus';
import { MINUTE, type Source } from '@passledger/domain';
import type { Logger } from 'pino';
import { LIMITS } from './limits';
import type { Result } from './protocol/results';

interface RefusalLine {
  readonly operation: string;
  readonly result: Result['code'];
  readonly address: string;
  readonly source: Source | undefined;
}

/**
 * Writes the door's refusals to the service's log. Anyone can cause one, so those of callers without
 * a key are limited: for each address, so that one cannot hide the others, and in all, so that many
 * cannot fill the disk. What was left out is counted in one line at the end of the minute.
 */
export class RefusalLog {
  private readonly linesByNetwork = new Map<string, number>();
  private written = 0;
  private leftOut = 0;
  private minute: NodeJS.Timeout | undefined;

  constructor(private readonly logger: Logger) {}

  write(line: RefusalLine, hasKey: boolean): void {
    if (hasKey || this.takeTurn(networkOf(line.address))) this.logger.info(line, 'LDAP refusal');
    else this.leftOut += 1;
  }

  endMinute(): void {
    if (this.leftOut > 0) this.logger.warn({ count: this.leftOut }, 'LDAP refusals not logged');
    clearTimeout(this.minute);
    this.minute = undefined;
    this.linesByNetwork.clear();
    this.written = 0;
    this.leftOut = 0;
  }

  private takeTurn(network: string): boolean {
    this.minute ??= setTimeout(() => this.endMinute(), MINUTE).unref();
    const lines = this.linesByNetwork.get(network) ?? 0;
    if (lines >= LIMITS.refusalLinesPerAddress || this.written >= LIMITS.refusalLines) return false;
    this.linesByNetwork.set(network, lines + 1);
    this.written += 1;
    return true;
  }
}
