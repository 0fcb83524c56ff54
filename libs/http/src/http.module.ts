import { Module } from '@nestjs/common';
import { APP_PIPE } from '@nestjs/core';
import { RequestAuthorizer } from './request-authorizer';
import { Validation } from './validation';

@Module({
  providers: [RequestAuthorizer, { provide: APP_PIPE, useClass: Validation }],
  exports: [RequestAuthorizer],
})
export class HttpModule {}
