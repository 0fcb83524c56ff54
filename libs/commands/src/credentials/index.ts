import { Module } from '@nestjs/common';
import { QueriesModule } from '@passledger/projections';
import { Chooser } from './chooser';
import { Generator } from './generator';
import { Guard } from './guard';
import { Upkeep } from './upkeep';

export * from './answers';
export * from './chooser';
export * from './expiry-reply';
export * from './generator';
export * from './guard';
export * from './upkeep';

/** Generating, judging and choosing a secret, for the topics that need to. */
@Module({
  imports: [QueriesModule],
  providers: [Chooser, Generator, Guard, Upkeep],
  exports: [Chooser, Generator, Guard, Upkeep],
})
export class CredentialsModule {}
