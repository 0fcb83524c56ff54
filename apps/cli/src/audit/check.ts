import { writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { amendmentInFile } from '../daily/policy-changes';
import { printLines, type JsonFlag } from '../output';
import { bytesOf, fileError, readPublicKey } from './files';
import { loadAudit } from './load-audit';

interface Flags extends JsonFlag {
  readonly publicKey?: string;
  readonly strict?: boolean;
  readonly policy?: string;
  readonly html?: string;
  readonly limit?: number;
}

export function addCheck(audit: Command): void {
  audit
    .command('check')
    .description('replay an export against the procedure, clause by clause')
    .argument('<file>', 'an export')
    .option('--public-key <pem-file>', 'also prove that the export came from the service')
    .option('--strict', 'also fail for an unproven origin, or a policy weaker than the procedure')
    .option('--policy <json-file>', 'say what would have differed under this policy')
    .option('--html <file>', 'also write the report as one self-contained page')
    .option('--limit <number>', 'how many findings of each kind to list', parseLimit)
    .addHelpText('after', () => `\nThe default limit is ${loadAudit().DEFAULT_LISTED}.`)
    .action(check);
}

async function check(path: string, flags: Flags): Promise<void> {
  const { publicKey, policy, html, limit } = flags;
  if (html !== undefined && resolve(html) === resolve(path)) {
    throw new Error('--html names the export itself. Give the report another name.');
  }
  const { checkExport, complianceHtml, complianceText, otherPolicyOf } = loadAudit();
  const report = await checkExport(bytesOf(path), {
    publicKey: publicKey === undefined ? undefined : await readPublicKey(publicKey),
    otherPolicy: policy === undefined ? undefined : otherPolicyOf(await amendmentInFile(policy)),
    limit,
  });
  await printLines(flags, report, complianceText(report));
  if (!(flags.strict ? report.strictlyCompliant : report.compliant)) process.exitCode = 1;
  if (html === undefined) return;
  await writeFile(html, complianceHtml(report)).catch((cause: unknown) => {
    throw fileError('write', html, cause);
  });
}

function parseLimit(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}
