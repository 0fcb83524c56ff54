import { once } from 'node:events';

/** What could move the cursor, start a line of its own or reorder the text around it. */
const STEERING = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

export function printable(text: string): string {
  return text.replace(STEERING, '?');
}

/** `JSON.stringify` leaves some of those characters raw. Escaped, they parse the same. */
export function jsonOf(value: unknown): string {
  return JSON.stringify(value).replace(
    STEERING,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Waits for a slow pipe, so that a long list never piles up in memory. */
export async function write(chunk: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
}
