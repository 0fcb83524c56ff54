import { pino, stdTimeFunctions, type Logger } from 'pino';

const MAX_UNREAD_BYTES = 4 * 1024 * 1024;

const ignore = (): void => undefined;

/** A full disk, or a reader that has stalled or gone, costs lines of the log and nothing else. */
export function createLogger(
  { logLevel }: { logLevel: string },
  output: NodeJS.WriteStream,
): Logger {
  for (const stream of [process.stdout, process.stderr]) {
    stream.off('error', ignore).on('error', ignore);
  }
  const write = (line: string): void => {
    if (output.writableLength < MAX_UNREAD_BYTES) output.write(line);
  };
  return pino({ level: logLevel, timestamp: stdTimeFunctions.isoTime }, { write });
}
