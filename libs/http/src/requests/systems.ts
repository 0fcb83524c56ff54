import { Field, flag, name, Nested, oneOf, OPTIONAL, wholeNumber } from '../fields';

export class OwnerBody {
  @Field(oneOf(['person', 'client'])) kind!: 'person' | 'client';
  @Field(name, { description: 'An account name, or the id of a client.' }) name!: string;
}

export class RequirementsBody {
  @Field(wholeNumber, OPTIONAL) minLength?: number;
  @Field(wholeNumber, OPTIONAL) minGroups?: number;
  @Field(wholeNumber, OPTIONAL) maxAgeDays?: number;
  @Field(flag, OPTIONAL) secondFactor?: boolean;
}

export class RegisterSystemBody {
  @Field(name) name!: string;
  @Nested(OwnerBody) owner!: OwnerBody;
  @Nested(RequirementsBody, OPTIONAL) requirements: RequirementsBody = {};
}
