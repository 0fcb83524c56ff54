import { Module } from '@nestjs/common';
import { ApiKeys } from './api-keys';
import { CreateClientHandler } from './create-client';
import { RevokeClientHandler } from './revoke-client';
import { SetClientAddressRangesHandler } from './set-client-address-ranges';

export * from './api-keys';
export * from './create-client';
export * from './revoke-client';
export * from './set-client-address-ranges';

@Module({
  providers: [ApiKeys, CreateClientHandler, RevokeClientHandler, SetClientAddressRangesHandler],
  exports: [ApiKeys],
})
export class ClientsModule {}
