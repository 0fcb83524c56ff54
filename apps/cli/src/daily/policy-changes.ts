import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import type { Amendment, Policy } from '@passledger/client';
import { isPolicyField, POLICY_FIELDS, type FieldKind } from '@passledger/domain';

const MAX_FILE_BYTES = 1024 * 1024;

/** The service judges the values. Here they only get the type that their field has. */
export function changesInFlags(assignments: readonly string[]): Partial<Policy> {
  const changes = assignments.map((assignment) => {
    const [, field = '', text = ''] = /^(\w+)=(.*)$/s.exec(assignment) ?? [];
    if (!isPolicyField(field)) {
      throw new Error(
        `--set ${assignment}: give field=value, with a field that "policy show" lists.`,
      );
    }
    return [field, valueOf(text, POLICY_FIELDS[field].kind)] as const;
  });
  return Object.fromEntries(changes);
}

function valueOf(text: string, kind: FieldKind): unknown {
  if (kind === 'numbers' || kind === 'lines') {
    const items = ['', 'none'].includes(text.trim()) ? [] : text.split(',');
    return items.map((item) => valueOf(item.trim(), kind === 'numbers' ? 'number' : 'line'));
  }
  if (['null', 'none'].includes(text)) return null;
  if (kind === 'flag' && ['true', 'false'].includes(text)) return text === 'true';
  return kind === 'number' && /^\d+$/.test(text) ? Number(text) : text;
}

export async function amendmentInFile(
  path: string,
): Promise<Pick<Amendment, 'preset' | 'changes'>> {
  const bytes = await buffer(createReadStream(path, { end: MAX_FILE_BYTES }));
  if (bytes.length > MAX_FILE_BYTES)
    throw new Error(`${path} is over 1 MiB, too large for a policy.`);
  let content: unknown;
  try {
    // Windows PowerShell saves redirected output as UTF-16.
    const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
    content = JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch (cause) {
    // The parser quotes the lines around the fault.
    const why = (cause as Error).message.replace(/\s+/g, ' ');
    throw new Error(`${path} is not JSON in UTF-8 or UTF-16: ${why}`, { cause });
  }
  if (typeof content !== 'object' || !content || Array.isArray(content)) {
    throw new Error(`${path} must hold one JSON object with fields of the policy.`);
  }
  const { preset, policy, ...fields } = content as Partial<Policy> &
    Pick<Amendment, 'preset'> & { policy?: Policy };
  return { preset, changes: policy ?? fields };
}
