import { readFileSync, statSync } from 'node:fs';
import { StartError } from '@passledger/storage';

const MAX_KIB = 512;

/** The type is found from the file's first bytes, because `nosniff` stops browsers from guessing it. */
const SIGNATURES = {
  'image/png': /^\x89PNG/,
  'image/jpeg': /^\xff\xd8\xff/,
  'image/webp': /^RIFF.{4}WEBP/s,
  'image/svg+xml': /^(\xef\xbb\xbf)?\s*(<[?!].*)?<svg\s/s,
};

export function readLogo(file: string): { type: string; content: Buffer } {
  const content = smallFile(file);
  const text = content?.toString('latin1') ?? '';
  const [type] = Object.entries(SIGNATURES).find(([, start]) => start.test(text)) ?? [];
  if (content && type) return { type, content };
  throw new StartError(
    `PASSLEDGER_LOGO_FILE must be a readable PNG, JPEG, WebP or SVG file of at most ${MAX_KIB} KiB.`,
  );
}

function smallFile(file: string): Buffer | undefined {
  try {
    const stats = statSync(file);
    return stats.isFile() && stats.size <= MAX_KIB * 1024 ? readFileSync(file) : undefined;
  } catch {
    return undefined;
  }
}
