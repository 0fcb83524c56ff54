import { Controller, Param } from '@nestjs/common';
import { AssistedReset, ResetSecondFactor, type AssistanceRequest } from '@passledger/commands';
import type { AccountView } from '@passledger/domain';
import {
  AssistedResetBody,
  Caller,
  NamePath,
  offeredProof,
  validated,
  type Form,
} from '@passledger/http';
import { GetAccount, GetAccountDetails, type AccountDetails } from '@passledger/queries';
import type { ComponentChildren, VNode } from 'preact';
import { attempt, type Answer } from '../../answer';
import { AnswerFields, answersIn } from '../../components/answers';
import { PostForm, TextField } from '../../components/forms';
import { Callout, Card } from '../../components/messages';
import { Call, PageRoute } from '../../page-route';
import { backTo, OwnerFacts } from '../accounts/account-parts';
import { ConsolePage } from '../console-page';
import { PROOFS } from '../labels';
import { toAccount } from '../notices';

const ASSISTANCE = {
  password: { sends: AssistedReset, verb: 'Reset', notice: 'reset' },
  factors: { sends: ResetSecondFactor, verb: 'Remove', notice: 'factors-removed' },
} as const;

type Lost = keyof typeof ASSISTANCE;

/** Clause 15. The commands give back no password and no link, so no page can show one. */
@Controller('console/accounts/:name')
export class AssistedResetPages {
  @PageRoute('GET', 'reset', AssistedReset)
  show(@Caller() caller: Caller, @Param() { name }: NamePath): Promise<Answer> {
    return formFor('password', caller, name);
  }

  @PageRoute('POST', 'reset', AssistedReset)
  reset(@Call() { caller, form }: Call, @Param() { name }: NamePath): Promise<Answer> {
    return assist('password', caller, name, form);
  }

  @PageRoute('GET', 'second-factor-reset', ResetSecondFactor)
  showFactors(@Caller() caller: Caller, @Param() { name }: NamePath): Promise<Answer> {
    return formFor('factors', caller, name);
  }

  @PageRoute('POST', 'second-factor-reset', ResetSecondFactor)
  resetFactors(@Call() { caller, form }: Call, @Param() { name }: NamePath): Promise<Answer> {
    return assist('factors', caller, name, form);
  }
}

async function formFor(lost: Lost, caller: Caller, accountName: string): Promise<Answer> {
  const details = await caller.send(GetAccountDetails, { accountName });
  const accountView = await caller.send(GetAccount, { accountName });
  return { view: <ResetPage lost={lost} details={details} accountView={accountView} /> };
}

function assist(lost: Lost, caller: Caller, accountName: string, form: Form): Promise<Answer> {
  const act = async (): Promise<Answer> => {
    const { securityQuestions } = await caller.send(GetAccountDetails, { accountName });
    const type = form.text('type');
    const { proof } = validated(AssistedResetBody, {
      proof: {
        type,
        reference: form.text('reference'),
        supervisor: form.text('supervisor'),
        answers: type === 'challenge' ? answersIn(form, securityQuestions) : undefined,
      },
    });
    const { sends, notice } = ASSISTANCE[lost];
    await caller.send<AssistanceRequest, unknown>(sends, {
      accountName,
      proof: offeredProof(proof),
    });
    return toAccount(accountName, notice);
  };
  return attempt(act, () => formFor(lost, caller, accountName));
}

function ResetPage({
  lost,
  details,
  accountView,
}: {
  lost: Lost;
  details: AccountDetails;
  accountView: AccountView;
}): VNode {
  const { accountName, securityQuestions, email, recoveryEmail = email } = details;
  const { verb } = ASSISTANCE[lost];
  const isPassword = lost === 'password';
  return (
    <ConsolePage
      title={`${verb} the ${isPassword ? 'password' : 'second factors'} of ${accountName}`}
      back={backTo(accountName)}
      narrow
    >
      {isPassword && recoveryEmail.toLowerCase() === email.toLowerCase() && (
        <Callout tone="warning">
          <h2>The link may not reach them</h2>
          <p>
            It can only go to their main mailbox. If this password opens that mailbox, the reset
            shuts them out of it. Have a provisioner record a recovery address first.
          </p>
        </Callout>
      )}
      <Card>
        {isPassword ? (
          <p>
            Record one proof of identity. The present password then stops working, and a link to a
            temporary one goes to <strong>{recoveryEmail}</strong>. You see neither.
            {accountView.secondFactors.length > 0 && ' They will still need their second factor.'}
          </p>
        ) : (
          <p>
            Record one proof of identity. Every second factor and recovery code is then removed, and
            the owner is told. The password stays as it is.
          </p>
        )}
        <OwnerFacts details={details} />
      </Card>
      <Proof type="photo-id" action={`${verb} on photo ID`}>
        <TextField
          name="reference"
          label="What did you sight?"
          hint="For example: student card, checked in person."
          required
        />
      </Proof>
      {accountView.supervisor !== null && (
        <Proof type="supervisor" action={`${verb} on the supervisor’s word`}>
          <TextField
            name="supervisor"
            label="Who identified them?"
            hint="The account name of the supervisor on record."
            required
          />
        </Proof>
      )}
      {securityQuestions.length > 0 && (
        <Proof type="challenge" action={`Check the answers and ${verb.toLowerCase()}`}>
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
