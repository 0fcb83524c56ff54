import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, Inject, StreamableFile, type OnModuleDestroy } from '@nestjs/common';
import { AnnexQuery, Caller, HTTP_SETTINGS, validated, type HttpSettings } from '@passledger/http';
import { Ledger } from '@passledger/ledger';
import { ExportAnnex, ExportLog, GetPublicKey } from '@passledger/queries';
import { attempt, type Answer } from '../../answer';
import { Call, PageRoute } from '../../page-route';
import { periodFiltersIn } from '../components/filters';
import { AuditPage } from './audit-view';
import { ReportMaker } from './report-maker';

/** The request waits this long for the report. After that, the page shows the progress. */
const PATIENCE_MS = 5000;

@Controller('console/audit')
export class AuditPages implements OnModuleDestroy {
  private readonly maker: ReportMaker;

  constructor(
    @Inject(HTTP_SETTINGS) private readonly settings: HttpSettings,
    ledger: Ledger,
  ) {
    this.maker = new ReportMaker((err) =>
      ledger.logger.error({ err }, 'A report could not be made'),
    );
  }

  onModuleDestroy(): Promise<void> {
    return this.maker.stop();
  }

  @PageRoute('GET', '', ExportLog)
  async show(@Caller() caller: Caller): Promise<Answer> {
    const { fingerprint } = await caller.send(GetPublicKey, {});
    return { view: <AuditPage fingerprint={fingerprint} status={this.maker.status} /> };
  }

  /** A POST, because an export signs a checkpoint, and another site must not be able to start one. */
  @PageRoute('POST', 'export', ExportLog)
  async downloadExport(@Caller() caller: Caller): Promise<Answer> {
    return download(
      await caller.send(ExportLog, {}),
      'passledger-audit.jsonl',
      'application/octet-stream',
    );
  }

  @PageRoute('POST', 'annex', ExportAnnex)
  downloadAnnex(@Call() { caller, form }: Call): Promise<Answer> {
    const period = periodFiltersIn(form, ['from', 'to'], this.settings.timeZone);
    const act = async (): Promise<Answer> => {
      const annex = await caller.send(ExportAnnex, validated(AnnexQuery, period));
      return download(annex, 'passledger-annex.jsonl', 'application/octet-stream');
    };
    return attempt(act, () => this.show(caller));
  }

  @PageRoute('GET', 'key', GetPublicKey)
  async downloadKey(@Caller() caller: Caller): Promise<Answer> {
    const { publicKey } = await caller.send(GetPublicKey, {});
    return download(Readable.from([publicKey]), 'passledger.pem', 'application/x-pem-file');
  }

  @PageRoute('POST', 'report', ExportLog)
  async makeReport(@Caller() caller: Caller): Promise<Answer> {
    const made = this.maker.make(() => caller.send(ExportLog, {}));
    await Promise.race([made, sleep(PATIENCE_MS, undefined, { ref: false })]);
    return { redirect: '/console/audit' };
  }

  /** The report is a download, because the pages' content security policy forbids its styles. */
  @PageRoute('GET', 'report', ExportLog)
  downloadReport(): Answer {
    const { status } = this.maker;
    if (status.state !== 'done') return { redirect: '/console/audit' };
    return download(
      Readable.from([status.html]),
      'passledger-report.html',
      'text/html; charset=utf-8',
    );
  }
}

function download(content: Readable, file: string, type: string): Answer {
  return {
    data: new StreamableFile(content, { type, disposition: `attachment; filename="${file}"` }),
  };
}
