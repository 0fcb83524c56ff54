import { pino, stdTimeFunctions, type Logger } from 'pino';

const MAX_UNREAD_BYTES = 4 * 1024 * 1024;

const ignore = (): void => undefined;

/** A logger that drops lines, and never blocks or crashes, if its output is full or closed. */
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
