import { Module } from '@nestjs/common';
import { ReinstateAccessHandler } from './reinstate-access';
import { ReportCompromiseHandler } from './report-compromise';
import { ReportCompromisesHandler } from './report-compromises';
import { SuspendAccessHandler } from './suspend-access';

export * from './reinstate-access';
export * from './report-compromise';
export * from './report-compromises';
export * from './suspend-access';

@Module({
  providers: [
    ReinstateAccessHandler,
    ReportCompromiseHandler,
    ReportCompromisesHandler,
    SuspendAccessHandler,
  ],
})
export class IncidentsModule {}
