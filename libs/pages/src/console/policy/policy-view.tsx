import { AmendPolicy } from '@passledger/commands';
import { inForce, type Policy, type PolicyHistory, type PolicyVersion } from '@passledger/domain';
import type { VNode } from 'preact';
import { Callout, Card, Facts } from '../../components/messages';
import { When } from '../../components/when';
import { useVisit } from '../../visit';
import { Table } from '../components/table';
import { Action, ConsolePage } from '../console-page';
import { differences, POLICY_SECTIONS, written, type FormField } from './policy-fields';

function shownValue(policy: Policy, field: FormField): string {
  const text = written(policy, field) || (field.empty ?? '');
  return field.kind === 'lines' ? text.replaceAll('\n', ', ') : text;
}

export function Changes({ before, after }: { before: Policy; after: Policy }): VNode {
  const fields = differences(before, after);
  if (fields.length === 0) return <>No value changes.</>;
  return (
    <ul class="plain">
      {fields.map((field) => (
        <li>
          {field.label}:{' '}
          {field.kind === 'text'
            ? 'reworded'
            : `from ${shownValue(before, field)} to ${shownValue(after, field)}`}
        </li>
      ))}
    </ul>
  );
}

export function PolicyPage({
  history,
  shown,
}: {
  history: PolicyHistory;
  shown: PolicyVersion;
}): VNode {
  const { href } = useVisit();
  const rows = history.map(
    ({ version, policy, adoptedAt, adoptedBy, reachesExistingFrom }, index) => {
      const before = history[index - 1];
      return [
        <a href={href(`/console/policy?version=${version}`)}>Version {version}</a>,
        <When at={adoptedAt} />,
        adoptedBy,
        reachesExistingFrom ? <When at={reachesExistingFrom} /> : 'Never',
        before ? <Changes before={before.policy} after={policy} /> : 'The first policy',
      ];
    },
  );
  return (
    <ConsolePage
      title={`Policy, version ${shown.version}`}
      actions={
        <Action
          sends={AmendPolicy}
          path="/console/policy/amendment"
          label="Amend the policy"
          main
        />
      }
    >
      {shown !== inForce(history) && (
        <Callout tone="info">This version is no longer in force.</Callout>
      )}
      <div class="columns">
        {POLICY_SECTIONS.filter(({ title }) => title !== 'Organisation').map(
          ({ title, fields }) => (
            <Card title={title}>
              <div class="numbers">
                <Facts
                  facts={fields.map(
                    (field) => [field.label, shownValue(shown.policy, field)] as const,
                  )}
                />
              </div>
            </Card>
          ),
        )}
      </div>
      {POLICY_SECTIONS.filter(({ title }) => title === 'Organisation').map(({ title, fields }) => (
        <Card title={title}>
          <Facts
            facts={fields.map((field) => {
              const lang =
                field.name === 'acknowledgementTextZh' && shown.policy[field.name]
                  ? 'zh-Hans'
                  : undefined;
              return [
                field.label,
                <span class="as-typed" lang={lang}>
                  {shownValue(shown.policy, field)}
                </span>,
              ] as const;
            })}
          />
        </Card>
      ))}
      <Card title="Versions">
        <Table
          caption="Versions, newest first"
          columns={['Version', 'Adopted', 'By', 'Reaches existing passwords', 'Changes']}
          rows={rows.reverse()}
        />
      </Card>
    </ConsolePage>
  );
}
