import { Field, name, validated, type Form } from '@passledger/http';

class NamedAccount {
  @Field(name) accountName!: string;
}

/** For a form that names the account, where the API has it in the path. */
export function accountNameIn(form: Form): string {
  return validated(NamedAccount, { accountName: form.text('accountName') }).accountName;
}
