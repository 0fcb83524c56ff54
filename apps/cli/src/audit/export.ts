import { lstatSync } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { AnnexVerification, Bytes, Verification } from '@passledger/audit';
import type { ExportSource } from '@passledger/server';
import type { Command } from 'commander';
import { connect } from '../connect';
import { loadServer } from '../load-server';
import type { JsonFlag } from '../output';
import { fileError, withProgress } from './files';
import { loadAudit } from './load-audit';
import { addPeriodOptions, periodOf, type PeriodFlags } from './period';
import { printVerification } from './verify';

interface Flags extends JsonFlag, PeriodFlags {
  readonly out: string;
  readonly annex?: string;
  readonly fromStore?: boolean;
}

type Save = (source: ExportSource) => Promise<void>;

export function addExport(audit: Command): void {
  const command = audit
    .command('export')
    .description('write the log as JSON Lines, with its signed checkpoint')
    .requiredOption('--out <file>', 'where to write it')
    .option('--annex <file>', 'also write the notes and the access record, from --from to --to')
    .option('--from-store', 'with the service stopped, read its store; needs the master key');
  addPeriodOptions(command).action(async (flags: Flags) => {
    requireSoundFlags(flags);
    await (flags.fromStore ? fromStore : fromService)((source) => saveAll(source, flags));
  });
}

/** Mistakes are refused before the export begins, since it is slow and is recorded. */
function requireSoundFlags(flags: Flags): void {
  const { out, annex } = flags;
  const { from, to } = periodOf(flags);
  if (annex === undefined && (from ?? to)) {
    throw new Error("--from and --to give the annex's period, so they need --annex.");
  }
  if (annex !== undefined && resolve(annex) === resolve(out)) {
    throw new Error('--annex names the export itself. Give the annex another name.');
  }
  for (const [flag, path] of Object.entries({ '--out': out, '--annex': annex })) {
    // The finished file is renamed over the path, which would replace a link or a device.
    if (path !== undefined && lstatSync(path, { throwIfNoEntry: false })?.isFile() === false) {
      throw new Error(`${flag} needs a plain file, and ${path} is a folder, a link or a device.`);
    }
  }
}

async function fromService(save: Save): Promise<void> {
  const client = connect();
  const { publicKey } = await client.getPublicKey();
  await save({
    publicKey,
    bytes: client.exportLog(),
    annex: (request) => client.exportAnnex(request),
  });
}

function fromStore(save: Save): Promise<void> {
  const { exportFromStore, readSettings } = loadServer();
  return exportFromStore(readSettings(process.env), save);
}

async function saveAll(source: ExportSource, flags: Flags): Promise<void> {
  const verification = await saveLog(source, flags.out);
  const annex = await saveAnnex(source, verification, flags);
  const lines = [`Wrote ${flags.out}${annex ? ` and ${flags.annex ?? ''}` : ''}.`];
  if (flags.annex !== undefined && !annex) lines.push('A damaged log gets no annex.');
  const fields = { file: flags.out, annexFile: annex && flags.annex };
  await printVerification(flags, verification, annex, { fields, lines });
}

function saveLog(source: ExportSource, path: string): Promise<Verification> {
  const { parsePublicKey, verifyExport } = loadAudit();
  const publicKey = parsePublicKey(source.publicKey);
  return save(path, source.bytes, async (bytes) => {
    // Given `onEvent`, the verifier reads on past a fault, so a damaged log is saved whole.
    const verification = await verifyExport(bytes, { publicKey, onEvent: () => undefined });
    if (verification.fault?.code !== 'truncated') return verification;
    throw new Error('The export broke off. Try again.');
  });
}

async function saveAnnex(
  source: ExportSource,
  ofExport: Verification,
  flags: Flags,
): Promise<AnnexVerification | undefined> {
  if (flags.annex === undefined || !ofExport.checkpoint) return undefined;
  const request = { checkpoint: ofExport.checkpoint.signature, ...periodOf(flags) };
  return save(flags.annex, source.annex(request), async (bytes) => {
    const annex = await loadAudit().verifyAnnex(bytes, ofExport);
    if (annex.intact) return annex;
    throw new Error(`The annex does not verify. ${annex.fault.message}`);
  }).catch((cause: unknown) => {
    throw new Error(`Wrote ${flags.out}, but no annex. ${(cause as Error).message}`, { cause });
  });
}

/** Verifies as it writes. If `verify` throws, an earlier file of that name is left alone. */
async function save<Result>(
  path: string,
  bytes: AsyncIterable<Uint8Array>,
  verify: (bytes: Bytes) => Promise<Result>,
): Promise<Result> {
  const cannotWrite = (cause: unknown): never => {
    throw fileError('write', path, cause);
  };
  const partialFile = `${path}.${process.pid}.part`;
  const file = await open(partialFile, 'wx', 0o600).catch(cannotWrite);

  async function* saved(): AsyncIterable<Uint8Array> {
    for await (const chunk of withProgress(bytes)) {
      await file.appendFile(chunk).catch(cannotWrite);
      yield chunk;
    }
  }

  try {
    const result = await verify(saved());
    await file.sync().catch(cannotWrite);
    await file.close();
    await rename(partialFile, path).catch(cannotWrite);
    return result;
  } finally {
    await file.close();
    await rm(partialFile, { force: true });
  }
}
