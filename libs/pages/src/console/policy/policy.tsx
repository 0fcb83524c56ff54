import { Controller, Inject } from '@nestjs/common';
import { AmendPolicy } from '@passledger/commands';
import { canonicalJson, sha256 } from '@passledger/crypto';
import { inForce, startOfDay, withPreset } from '@passledger/domain';
import {
  AmendmentBody,
  Caller,
  HTTP_SETTINGS,
  invalid,
  validated,
  type HttpSettings,
} from '@passledger/http';
import { ListPolicyVersions } from '@passledger/queries';
import { attempt, type Answer } from '../../answer';
import { Call, PageRoute } from '../../page-route';
import { confirmPassword } from '../components/own-password';
import { toPage } from '../notices';
import { AmendmentPage, type Previewed } from './amendment-view';
import { changesIn } from './policy-fields';
import { PolicyPage } from './policy-view';

const EDITED_SINCE =
  'The values were edited after the preview, so nothing was adopted. Check the new preview below, and adopt that.';

/** Shows and amends the policy (clause 5c). */
@Controller('console/policy')
export class PolicyPages {
  constructor(@Inject(HTTP_SETTINGS) private readonly settings: HttpSettings) {}

  @PageRoute('GET', '', ListPolicyVersions)
  async show(@Call() { caller, form: query }: Call): Promise<Answer> {
    const history = await caller.send(ListPolicyVersions, {});
    const shown = history.find(({ version }) => version === query.number('version'));
    return { view: <PolicyPage history={history} shown={shown ?? inForce(history)} /> };
  }

  @PageRoute('GET', 'amendment', AmendPolicy)
  showAmendment(@Call() { caller, form: query }: Call): Promise<Answer> {
    const { preset } = validated(AmendmentBody, {
      preset: query.text('preset'),
      reachesExisting: false,
    });
    return this.form(caller, preset);
  }

  @PageRoute('POST', 'amendment', AmendPolicy)
  amend(@Call() { caller, session, form }: Call): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const history = await caller.send(ListPolicyVersions, {});
      const base = history.find(({ version }) => version === form.number('version'));
      if (!base) throw invalid('The form names no version of the policy. Open it again.');
      const changes = changesIn(form, base.policy);
      const reachesExisting = form.has('reachesExisting');
      if (Object.keys(changes).length === 0 && !reachesExisting)
        throw invalid('No value has been changed.');
      const body = validated(AmendmentBody, {
        changes,
        reachesExisting,
        reachesExistingFrom: startOfDay(form.text('reachesExistingFrom'), this.settings.timeZone),
      });
      const mark = sha256(
        canonicalJson(changes) + JSON.stringify([reachesExisting, body.reachesExistingFrom]),
      );
      const preview = async (): Promise<Answer> => {
        const outcome = await caller.send(AmendPolicy, { ...body, dryRun: true });
        return this.form(caller, undefined, { ...outcome, mark });
      };
      const adopt = async (): Promise<Answer> => {
        if (form.has('previewed') && form.exact('previewed') !== mark) throw invalid(EDITED_SINCE);
        await confirmPassword(caller, session, form);
        await caller.send(AmendPolicy, { ...body, dryRun: false });
        return toPage('/console/policy', 'amended');
      };
      return form.has('adopt') ? attempt(adopt, preview) : preview();
    };
    return attempt(act, () => this.form(caller));
  }

  private async form(
    caller: Caller,
    preset?: AmendmentBody['preset'],
    preview?: Previewed,
  ): Promise<Answer> {
    const present = inForce(await caller.send(ListPolicyVersions, {}));
    const draft = preset ? withPreset(present.policy, preset) : present.policy;
    return { view: <AmendmentPage present={present} draft={draft} preview={preview} /> };
  }
}
