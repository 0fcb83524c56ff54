import { once } from 'node:events';
import { createInterface } from 'node:readline/promises';

/** Matches characters that could move the cursor, start a new line or reorder nearby text. */
const STEERING = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

export function printable(text: string): string {
  return text.replace(STEERING, '?');
}

/** Like `printable`, but keeps line breaks. */
export function printableLines(text: string): string {
  return text.replace(/[^\n]+/g, printable);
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

export function warn(...warnings: readonly string[]): void {
  for (const warning of warnings) process.stderr.write(`Warning: ${printable(warning)}\n`);
}

export function isAttended(): boolean {
  return process.stdin.isTTY && process.stderr.isTTY;
}

export async function agrees(question: string): Promise<boolean> {
  const reader = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await reader.question(`${question} [y/N] `).finally(() => reader.close());
  return /^y(es)?$/i.test(answer.trim());
}
