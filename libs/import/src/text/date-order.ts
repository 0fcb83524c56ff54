import { ImportFileError } from '../import-file-error';
import { type DateOrder, orderShownBy } from './dates';

const ADVICE = 'Settle it with --date-order dmy or --date-order mdy.';

/** Learns from all the dates of a file whether the day or the month comes first. */
export class DateOrderEvidence {
  private readonly examples: Partial<Record<DateOrder | 'ambiguous', string>> = {};

  add(line: number, text: string): void {
    const shown = orderShownBy(text);
    if (shown) this.examples[shown] ??= `${text} on line ${line}`;
  }

  conclude(): DateOrder | undefined {
    const { dmy, mdy, ambiguous } = this.examples;
    if (dmy && mdy) {
      throw new ImportFileError(
        `The order of day and month is ambiguous: ${dmy} has the day first, ${mdy} the month. ${ADVICE}`,
      );
    }
    if (dmy ?? mdy) return dmy ? 'dmy' : 'mdy';
    if (!ambiguous) return undefined;
    throw new ImportFileError(`The order of day and month is ambiguous in ${ambiguous}. ${ADVICE}`);
  }
}
