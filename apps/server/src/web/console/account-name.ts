import { Field, name } from '../../http/fields';
import type { Form } from '../../http/form';
import { validated } from '../../http/validation';

class NamedAccount {
  @Field(name) accountName!: string;
}

/** For a form that names the account, where the API has it in the path. */
export function accountNameIn(form: Form): string {
  return validated(NamedAccount, { accountName: form.text('accountName') }).accountName;
}
