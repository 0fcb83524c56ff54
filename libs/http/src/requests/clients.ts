import { ROLES, type Role } from '@passledger/domain';
import { addressRange, Field, line, listOf, name, oneOf, OPTIONAL } from '../fields';

const addressRanges = listOf(addressRange, 1, 100);

export class CreateClientBody {
  @Field(line(100)) name!: string;
  @Field(listOf(oneOf(ROLES), 1, ROLES.length)) roles!: Role[];
  @Field(addressRanges, OPTIONAL) addressRanges?: string[];
  @Field(name, {
    optional: true,
    description: 'Limits a subscriber to the accounts that have access to this system.',
  })
  system?: string;
}

export class AddressRangesBody {
  @Field(addressRanges, { nullable: true, description: 'Null: any address.' }) addressRanges!:
    string[] | null;
}

export class ClientPath {
  @Field(name) id!: string;
}
