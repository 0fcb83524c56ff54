import { Field, mailAddress, Nested, OPTIONAL, secret, typedName } from '../fields';
import { QuestionAndAnswer, reason } from './parts';
import { TokenBody } from './passwords';

export class SecurityQuestionsBody {
  @Nested(QuestionAndAnswer, { count: [1, 10] }) questions!: QuestionAndAnswer[];
  @Field(secret, OPTIONAL) currentPassword?: string;
}

export class ChoosePasswordBody {
  @Field(secret) newPassword!: string;
  @Field(secret, OPTIONAL) currentPassword?: string;
}

export class OwnCompromiseBody {
  @Field(reason) reason!: string;
}

export class GroupCollectionBody {
  @Field(secret) currentPassword!: string;
}

export class RecoveryRequestBody {
  @Field(typedName) accountName!: string;
}

export class RecoveryBody extends TokenBody {
  @Nested(QuestionAndAnswer, { optional: true, count: [0, 10] }) answers: QuestionAndAnswer[] = [];
  @Field(secret) newPassword!: string;
}

export class RecoveryAddressBody {
  @Field(mailAddress) address!: string;
  @Field(secret, OPTIONAL) currentPassword?: string;
}
