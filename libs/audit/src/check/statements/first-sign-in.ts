import type { Policy } from '@passledger/domain';
import { breach, must, type Statement } from '../statement';

function sameText(a: Policy | undefined, b: Policy): boolean {
  return (
    a?.acknowledgementText === b.acknowledgementText &&
    a.acknowledgementTextZh === b.acknowledgementTextZh
  );
}

export const stepsBeforePassword: Statement = {
  id: 'steps-before-password',
  clause: '23',
  says: 'Before replacing an issued password, the owner signs in with it, acknowledges the policies and sets security questions.',
  on: {
    SecurityQuestionsSet(event, state) {
      const needed = state.policyOf(event).securityQuestions;
      return must(
        event.data.count >= needed,
        `Only ${event.data.count} of ${needed} questions were set.`,
      );
    },
    PasswordChanged(event, state) {
      const { issued, chosen, revoked, acknowledged = 0, answers } = state.of(event);
      if (chosen || revoked) return undefined;
      const policy = state.policyOf(event);
      if (!issued?.uses) return breach('The owner had not signed in with an issued password.');
      if (!sameText(state.policies[acknowledged - 1]?.policy, policy)) {
        return breach('The policies then in force had not been acknowledged.');
      }
      return must(
        Boolean(answers) || policy.securityQuestions === 0,
        'No security questions had been set.',
      );
    },
  },
};
