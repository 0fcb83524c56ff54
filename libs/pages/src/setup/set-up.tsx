import { Controller, Param } from '@nestjs/common';
import { OpenSetUpLink, SetUp } from '@passledger/commands';
import { PRESETS, type PresetName } from '@passledger/domain';
import {
  Caller,
  Field,
  line,
  oneOf,
  OPTIONAL,
  prose,
  RegisterAccountBody,
  TokenBody,
  validated,
} from '@passledger/http';
import type { VNode } from 'preact';
import { attempt, type Answer } from '../answer';
import { Checkbox, PostForm, Select, TextArea, TextField } from '../components/forms';
import { Card } from '../components/messages';
import { ConsolePage } from '../console/console-page';
import { Call, PageRoute } from '../page-route';
import { textsIn, useVisit } from '../visit';

class OrganisationBody {
  @Field(line(200)) organisationName!: string;
  @Field(oneOf(Object.keys(PRESETS))) preset!: PresetName;
  @Field(prose(500), OPTIONAL) helpContact?: string;
}

@Controller('console/setup/:token')
export class SetUpPages {
  @PageRoute('GET', '', SetUp)
  show(@Caller() caller: Caller, @Param() link: TokenBody): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      await caller.send(OpenSetUpLink, link);
      return { view: <SetUpPage /> };
    };
    return attempt(act, () => ({ view: <GonePage /> }));
  }

  @PageRoute('POST', '', SetUp)
  setUp(@Call() { caller, form }: Call, @Param() { token }: TokenBody): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const { helpContact = null, ...organisation } = validated(
        OrganisationBody,
        textsIn(form, ['organisationName', 'preset', 'helpContact']),
      );
      const administrator = validated(
        RegisterAccountBody,
        textsIn(form, ['accountName', 'email', 'givenName', 'familyName']),
      );
      const staffSecondFactor = form.has('staffSecondFactor');
      const { claim } = await caller.send(SetUp, {
        ...organisation,
        helpContact,
        staffSecondFactor,
        administrator,
        token,
      });
      return { redirect: `/claim/${claim}` };
    };
    return attempt(act, () => this.show(caller, { token }));
  }
}

const RULES: Record<PresetName, string> = {
  anu: 'University procedure: 10 characters, 180 days',
  nist: 'NIST SP 800-63B-4: 15 characters, no expiry',
};

function SetUpPage(): VNode {
  return (
    <ConsolePage title="Set up Passledger" narrow>
      <p>This link works once. Everything here can be changed later in the console.</p>
      <PostForm>
        <Card title="Organisation">
          <TextField
            name="organisationName"
            label="Name of the organisation"
            hint="Pages and mail carry it, and passwords may not contain it."
            required
          />
          <Select name="preset" label="Password rules" options={RULES} />
          <TextArea
            name="helpContact"
            label="How to reach the help desk (optional)"
            hint="A phone number, an address, opening hours."
          />
          <Checkbox
            name="staffSecondFactor"
            label="Staff need a second factor"
            hint="Recommended. You will then need an authenticator app or a passkey to open the console."
          />
        </Card>
        <Card title="You, the first administrator">
          <TextField name="accountName" label="Account name" autocomplete="username" required />
          <TextField name="email" label="Mail address" autocomplete="email" required />
          <TextField name="givenName" label="Given name (optional)" autocomplete="given-name" />
          <TextField name="familyName" label="Family name (optional)" autocomplete="family-name" />
          <p class="hint">
            Next you collect a first password, sign in with it, and choose your own.
          </p>
          <button>Set up</button>
        </Card>
      </PostForm>
    </ConsolePage>
  );
}

function GonePage(): VNode {
  return (
    <ConsolePage title="This set-up link no longer works" narrow>
      <Card>
        <p>
          A link lasts an hour. While no person is administrator, each start of the service makes a
          new one.
        </p>
        <a class="button" href={useVisit().href('/sign-in')}>
          Sign in
        </a>
      </Card>
    </ConsolePage>
  );
}
