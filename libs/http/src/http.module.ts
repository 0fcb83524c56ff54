import { Module } from '@nestjs/common';
import { APP_PIPE } from '@nestjs/core';
import { Admission } from './admission';
import { Validation } from './validation';
@Module({
  providers: [Admission, { provide: APP_PIPE, useClass: Validation }],
  exports: [Admission],
})
export class HttpModule {}
