import { Field, flag, listOf, name, OPTIONAL } from '../fields';
import { reason } from './parts';

const systemNames = listOf(name, 1, 100);

export class SuspensionBody {
  @Field(reason) reason!: string;
  @Field(systemNames, { optional: true, description: 'Left out: all access.' }) systems?: string[];
}

export class SuspensionPreviewBody {
  @Field(systemNames) systems!: string[];
}

export class ReinstatementBody {
  @Field(reason, OPTIONAL) reason?: string;
  @Field(systemNames, { optional: true, description: 'Left out: every suspension.' })
  systems?: string[];
}

export class CompromiseBody {
  @Field(reason) reason!: string;
  @Field(flag, OPTIONAL) revoke = false;
}

export class CompromisesBody extends CompromiseBody {
  @Field(listOf(name, 1, 1000)) accountNames!: string[];
}
