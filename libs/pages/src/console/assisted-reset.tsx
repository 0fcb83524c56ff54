import { Controller, Param } from '@nestjs/common';
import { AssistedReset } from '@passledger/commands';
import {
  AssistedResetBody,
  Caller,
  NamePath,
  offeredProof,
  validated,
  type Form,
} from '@passledger/http';
import { GetAccount, GetAccountDetails, type AccountDetails } from '@passledger/projections';
import type { ComponentChildren, VNode } from 'preact';
import { attempt, type Answer } from '../answer';
import { AnswerFields, answersIn } from '../components/answers';
import { PostForm, TextField } from '../components/forms';
import { Card } from '../components/messages';
import { Fields, PageRoute } from '../page-route';
import { OwnerFacts } from './accounts';
import { ConsolePage } from './console-page';
import { PROOFS } from './labels';

/** Clause 15. The command gives back no password and no link, so no page can show one. */
@Controller('console/accounts/:name/reset')
export class AssistedResetPages {
  @PageRoute('GET', '', AssistedReset)
  async show(@Caller() caller: Caller, @Param() { name }: NamePath): Promise<Answer> {
    const details = await caller.send(GetAccountDetails, { accountName: name });
    const { supervisor } = await caller.send(GetAccount, { accountName: name });
    return { view: <ResetPage details={details} hasSupervisor={supervisor !== null} /> };
  }

  @PageRoute('POST', '', AssistedReset)
  reset(
    @Caller() caller: Caller,
    @Param() { name }: NamePath,
    @Fields() form: Form,
  ): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const { securityQuestions } = await caller.send(GetAccountDetails, { accountName: name });
      const type = form.text('type');
      const { proof } = validated(AssistedResetBody, {
        proof: {
          type,
          reference: form.text('reference'),
          supervisor: form.text('supervisor'),
          answers: type === 'challenge' ? answersIn(form, securityQuestions) : undefined,
        },
      });
      await caller.send(AssistedReset, { accountName: name, proof: offeredProof(proof) });
      return { redirect: `/console/accounts/${name}?notice=reset` };
    };
    return attempt(act, () => this.show(caller, { name }));
  }
}

function ResetPage({
  details,
  hasSupervisor,
}: {
  details: AccountDetails;
  hasSupervisor: boolean;
}): VNode {
  const { accountName, securityQuestions, recoveryEmail, email } = details;
  return (
    <ConsolePage
      title={`Reset the password of ${accountName}`}
      back={{ path: `/console/accounts/${accountName}`, label: accountName }}
      narrow
    >
      <Card>
        <p>
          Record one proof of identity. The present password then stops working, and a link to a
          temporary one goes to <strong>{recoveryEmail ?? email}</strong>. You see neither.
        </p>
        <OwnerFacts details={details} />
      </Card>
      <Proof type="photo-id" action="Reset on photo ID">
        <TextField
          name="reference"
          label="What did you sight?"
          hint="For example: student card, checked in person."
          required
        />
      </Proof>
      {hasSupervisor && (
        <Proof type="supervisor" action="Reset on the supervisor’s word">
          <TextField
            name="supervisor"
            label="Who identified them?"
            hint="The account name of the supervisor on record."
            required
          />
        </Proof>
      )}
      {securityQuestions.length > 0 && (
        <Proof type="challenge" action="Check the answers and reset">
          <p class="hint">Ask every question. Wrong answers count towards a lock.</p>
          <AnswerFields questions={securityQuestions} />
        </Proof>
      )}
    </ConsolePage>
  );
}

function Proof({
  type,
  action,
  children,
}: {
  type: keyof typeof PROOFS;
  action: string;
  children: ComponentChildren;
}): VNode {
  return (
    <Card title={PROOFS[type]}>
      <PostForm>
        <input type="hidden" name="type" value={type} />
        {children}
        <button>{action}</button>
      </PostForm>
    </Card>
  );
}
