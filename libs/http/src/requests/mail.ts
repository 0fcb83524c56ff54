import { TROUBLED_STATUSES, type TroubledStatus } from '@passledger/queries';
import { Field, line, mailAddress, oneOf } from '../fields';
import { PageQuery } from './parts';

export class MailQuery extends PageQuery {
  @Field(oneOf(TROUBLED_STATUSES)) status!: TroubledStatus;
}

export class ResendBody {
  @Field(line(400), { description: 'The id of a listed mail.' }) id!: string;
}

export class TestMailBody {
  @Field(mailAddress) to!: string;
}
