import { MAX_GROUP_MEMBERS } from '@passledger/domain';
import { Field, listOf, name, OPTIONAL, secret } from '../fields';
import { reason } from './parts';

export class CreateGroupBody {
  @Field(name) name!: string;
  @Field(reason, { description: 'Why no alternative to a shared password exists.' })
  justification!: string;
  @Field(listOf(name, 0, MAX_GROUP_MEMBERS), OPTIONAL) members: string[] = [];
}

export class GroupVerificationBody {
  @Field(secret) password!: string;
}
