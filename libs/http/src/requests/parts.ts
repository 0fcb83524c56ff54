import { Field, inQuery, line, name, oneOf, OPTIONAL, prose, type Kind } from '../fields';

/** For a command that takes no fields, so that any field is refused. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- the validator needs a class
export class EmptyBody {}

export class NamePath {
  @Field(name) name!: string;
}

export class MemberPath extends NamePath {
  @Field(name) accountName!: string;
}

export const pageSize: Kind = {
  rule: 'a whole number from 1 to 1000',
  test: (value) => typeof value === 'number' && value >= 1 && value <= 1000,
  schema: { type: 'integer', minimum: 1, maximum: 1000, default: 100 },
};

export class PageQuery {
  @Field(inQuery(pageSize), OPTIONAL) limit = 100;
  @Field(line(300), OPTIONAL) cursor?: string;
}

export class FeedQuery {
  @Field(oneOf(['now', 'start']), {
    optional: true,
    description: 'Where to begin without a Last-Event-ID. By default, now.',
  })
  from?: 'now' | 'start';
}

export class QuestionAndAnswer {
  @Field(line(200)) question!: string;
  @Field(prose(200)) answer!: string;
}

export const reason = prose(2000);

export class IdPath {
  @Field(line(64)) id!: string;
}
