import { Controller } from '@nestjs/common';
import { BeginPasskey, ConfirmPasskey } from '@passledger/commands';
import { Field, line, validated } from '@passledger/http';
import type { VNode } from 'preact';
import { attempt, type Answer } from '../../answer';
import { PostForm, TextField } from '../../components/forms';
import { Card } from '../../components/messages';
import { Call, PageRoute } from '../../page-route';
import { useVisit } from '../../visit';
import { FACTORS_PATH } from '../paths';
import { PortalPage } from '../portal-page';
import { NOT_ENROLLING } from './overview';
import { passkeyAnswerIn, PasskeyButton, PasskeysElsewhere } from './passkey-button';
import { ownerProofIn, ProofPage } from './proof';
import { enrolled } from './recovery-codes';

const PATH = `${FACTORS_PATH}/passkey`;
const MAX_NAME = 60;

class PasskeyForm {
  @Field(line(MAX_NAME)) passkeyName!: string;
}

@Controller(PATH)
export class PasskeyPages {
  @PageRoute('GET', '', BeginPasskey)
  show(): Answer {
    return { view: <BeginPage /> };
  }

  @PageRoute('POST', '', BeginPasskey)
  begin(@Call() { caller, session, form }: Call): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const options = await caller.send(BeginPasskey, ownerProofIn(form, session));
      return { view: <CreatePage options={JSON.stringify(options)} /> };
    };
    return attempt(act, () => this.show());
  }

  @PageRoute('POST', 'confirmation', ConfirmPasskey)
  async confirm(@Call() { caller, session, form }: Call): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const { passkeyName: name } = validated(PasskeyForm, {
        passkeyName: form.text('passkeyName'),
      });
      const credential = passkeyAnswerIn(form) ?? {};
      return enrolled(await caller.send(ConfirmPasskey, { session, name, credential }));
    };
    return attempt(act, ({ details }) =>
      details.code === 'link-gone'
        ? NOT_ENROLLING
        : { view: <CreatePage options={form.exact('options')} /> },
    );
  }
}

function BeginPage(): VNode {
  const { t, passkeySite } = useVisit();
  const { passkey } = t.factors;
  return passkeySite?.isHere ? (
    <ProofPage title={passkey.add} act={t.controls.continue}>
      <p>{passkey.intro}</p>
    </ProofPage>
  ) : (
    <PortalPage title={passkey.add}>
      <Card>
        <PasskeysElsewhere path={PATH} />
      </Card>
    </PortalPage>
  );
}

/** `options` are for `navigator.credentials.create`. The server keeps the challenge itself. */
function CreatePage({ options }: { options: string }): VNode {
  const { passkey } = useVisit().t.factors;
  return (
    <PortalPage title={passkey.add} shownOnce>
      <Card>
        <p>{passkey.creating}</p>
        <PostForm action={`${PATH}/confirmation`}>
          <input type="hidden" name="options" value={options} />
          <TextField
            name="passkeyName"
            label={passkey.name}
            hint={passkey.nameHint}
            maxLength={MAX_NAME}
            required
          />
          <PasskeyButton />
        </PostForm>
      </Card>
    </PortalPage>
  );
}
