import type { Dashboard } from '@passledger/queries';
import type { VNode } from 'preact';
import { Card } from '../../components/messages';
import { figure } from '../labels';
import { percent } from './charts';

export function SecondFactors({ staff, everyone }: Dashboard['secondFactors']): VNode {
  return (
    <Card title="Second factors">
      <table class="bars shares">
        <caption class="unseen">Second factors</caption>
        <thead>
          <tr>
            <th scope="col">Open accounts</th>
            <th scope="col">With a second factor</th>
          </tr>
        </thead>
        <tbody>
          {Object.entries({ Staff: staff, Everyone: everyone }).map(
            ([who, { enrolled, total }]) => (
              <tr>
                <th scope="row">{who}</th>
                <td>
                  <svg class="chart" height="14" aria-hidden="true">
                    <rect class="whole" width="100%" height="14" rx="2" />
                    <rect
                      class="good"
                      width={percent(enrolled / (total || 1))}
                      height="14"
                      rx="2"
                    />
                  </svg>
                  <span>
                    {figure(enrolled)} of {figure(total)}
                  </span>
                </td>
              </tr>
            ),
          )}
        </tbody>
      </table>
    </Card>
  );
}
