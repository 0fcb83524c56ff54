import { Module } from '@nestjs/common';
import { AmendPolicyHandler } from './amend-policy';

export * from './amend-policy';

@Module({ providers: [AmendPolicyHandler] })
export class PolicyModule {}
