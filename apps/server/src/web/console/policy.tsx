import { Controller, Inject } from '@nestjs/common';
import { AmendPolicy, type AmendmentOutcome } from '@passledger/commands';
import { inForce, withPreset } from '@passledger/domain';
import type { Context } from '@passledger/ledger';
import { ListPolicyVersions } from '@passledger/projections';
import { AmendmentBody } from '../../api/policy.controller';
import type { Form } from '../../http/form';
import { invalid } from '../../http/problem';
import { Caller } from '../../http/route';
import { validated } from '../../http/validation';
import { SETTINGS, type Settings } from '../../settings';
import { attempt, type Answer } from '../answer';
import { Fields, PageRoute } from '../page-route';
import { Pages } from '../pages';
import { AmendmentPage } from './amendment-view';
import { startOfDay } from './local-day';
import { MAY } from './may';
import { changesIn } from './policy-fields';
import { PolicyPage } from './policy-view';

/** Clause 5c. */
@Controller('console/policy')
export class PolicyPages extends Pages {
  constructor(@Inject(SETTINGS) private readonly settings: Settings) {
    super();
  }

  @PageRoute('GET', '', MAY.readPolicy)
  async show(@Fields() query: Form): Promise<Answer> {
    const history = await this.queries.execute(new ListPolicyVersions());
    const shown = history.find(({ version }) => version === query.number('version'));
    return { view: <PolicyPage history={history} shown={shown ?? inForce(history)} /> };
  }

  @PageRoute('GET', 'amendment', MAY.amendPolicy)
  showAmendment(@Fields() query: Form): Promise<Answer> {
    const { preset } = validated(AmendmentBody, {
      preset: query.text('preset'),
      reachesExisting: false,
    });
    return this.form(preset);
  }

  @PageRoute('POST', 'amendment', MAY.amendPolicy)
  amend(@Caller() context: Context, @Fields() form: Form): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const history = await this.queries.execute(new ListPolicyVersions());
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
        dryRun: !form.has('adopt'),
      });
      const outcome = await this.commands.execute(new AmendPolicy(context, body));
      return outcome.dryRun
        ? this.form(undefined, outcome)
        : { redirect: '/console/policy?notice=amended' };
    };
    return attempt(act, () => this.form());
  }

  private async form(
    preset?: AmendmentBody['preset'],
    preview?: AmendmentOutcome,
  ): Promise<Answer> {
    const present = inForce(await this.queries.execute(new ListPolicyVersions()));
    const draft = preset ? withPreset(present.policy, preset) : present.policy;
    return { view: <AmendmentPage present={present} draft={draft} preview={preview} /> };
  }
}
