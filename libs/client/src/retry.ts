import { ConnectionError, ProblemError, UnexpectedAnswerError } from './errors';

const FIRST_WAIT_MS = 250;
const LONGEST_BACK_OFF_MS = 10_000;

/** The service turned the request away before it acted, so any request may be sent again. */
export function wasTurnedAway(error: unknown): boolean {
  return error instanceof ProblemError && ['overloaded', 'rate-limited'].includes(error.code);
}

/** The failure may be temporary. The request may or may not have taken effect. */
export function isTransient(error: unknown): boolean {
  if (error instanceof ProblemError) {
    const codes = ['store-unavailable', 'request-in-progress', 'request-timeout'];
    return wasTurnedAway(error) || codes.includes(error.code);
  }
  if (error instanceof UnexpectedAnswerError) return [429, 502, 503, 504].includes(error.status);
  return error instanceof ConnectionError;
}

/** Doubles with each failure, with jitter, so that callers who failed together return apart. */
export function backOffMs(failures: number): number {
  const ceiling = Math.min(FIRST_WAIT_MS * 2 ** failures, LONGEST_BACK_OFF_MS);
  return ceiling * (0.5 + Math.random() / 2);
}

/** `Retry-After` is a number of seconds or a date. */
export function retryAfterMs(header: string | null): number {
  if (header === null) return 0;
  const wait = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return wait > 0 ? wait : 0;
}

export async function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  signal?.throwIfAborted();
  await new Promise<void>((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, milliseconds);
    signal?.addEventListener('abort', wake);
  });
  signal?.throwIfAborted();
}
