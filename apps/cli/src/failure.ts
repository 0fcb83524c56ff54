import { ConnectionError, ProblemError, UnexpectedAnswerError } from '@passledger/client';
import { printable, printableLines } from './terminal';

export function describeFailure(error: unknown): string {
  if (error instanceof ProblemError) {
    const advice = error.code === 'invalid-credentials' ? ' Check PASSLEDGER_API_KEY.' : '';
    return printable(`${error.message}${advice} (${error.code})`);
  }
  if (error instanceof ConnectionError || error instanceof UnexpectedAnswerError) {
    const doubt = error.idempotencyKey
      ? ' Once it answers, look whether the command took effect.'
      : '';
    return printable(`${error.message} Check PASSLEDGER_URL, and that the service runs.${doubt}`);
  }
  return printableLines(error instanceof Error ? error.message : String(error));
}
