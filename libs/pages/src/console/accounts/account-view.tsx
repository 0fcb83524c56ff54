import {
  AssignStaffRoles,
  AssistedReset,
  IssueInitialPassword,
  LiftLock,
  ReinstateAccess,
  ReportCompromises,
  ResetSecondFactor,
  SuspendAccess,
  UpdateAccount,
} from '@passledger/commands';
import type { AccountView, Instant } from '@passledger/domain';
import type { Page } from '@passledger/projections';
import type {
  AccountDetails,
  AccountUse,
  MailItem,
  PasswordUse,
  SecondFactorsHeld,
} from '@passledger/queries';
import type { VNode } from 'preact';
import { withQuery } from '../../answer';
import { PostForm } from '../../components/forms';
import { Callout, Card } from '../../components/messages';
import { useVisit } from '../../visit';
import { Action, ConsolePage, useMay } from '../console-page';
import { MailTable } from '../mail/mail-table';
import { accountPath } from '../sections';
import { AccountFacts } from './account-facts';
import { FactorList, OwnerFacts, accountLinks, SourcesTable } from './account-parts';
import { obstaclesOf } from './obstacles';

/** A part is undefined if the visitor's roles do not allow reading it. */
interface Props {
  readonly now: Instant;
  readonly accountView: AccountView;
  readonly passwordUse: PasswordUse;
  readonly details: AccountDetails | undefined;
  readonly factors: SecondFactorsHeld | undefined;
  readonly use: AccountUse | undefined;
  readonly mail: Page<MailItem> | undefined;
}

export function AccountPage(props: Props): VNode {
  const { accountView, details, factors, use, mail } = props;
  const { href } = useVisit();
  const { accountName } = accountView;
  const path = accountPath(accountName);
  return (
    <ConsolePage
      title={accountName}
      back={{ path: '/console/accounts', label: 'accounts' }}
      actions={<Actions {...accountView} />}
      related={accountLinks(accountView)}
    >
      <Obstacles {...props} />
      <div class="columns">
        <Card title="Account">
          <AccountFacts accountView={accountView} lastUsedAt={use?.lastUsedAt} />
        </Card>
        {details && (
          <div>
            <Card title="Owner">
              <OwnerFacts details={details} />
            </Card>
            {factors && factors.factors.length > 0 && (
              <Card title="Second factors">
                <FactorList {...factors} />
                <Action
                  sends={ResetSecondFactor}
                  path={`${path}/second-factor-reset`}
                  label="Remove the second factors"
                />
              </Card>
            )}
          </div>
        )}
      </div>
      {use && use.failures.items.length > 0 && (
        <Card title="Failed tries in the last week">
          <SourcesTable
            caption="Failed tries, the most frequent first"
            {...use.failures}
            most={10}
          />
        </Card>
      )}
      {mail && (
        <Card title="Latest mail">
          <MailTable items={mail.items} resendAt={`${path}/mail`} />
          {mail.next && (
            <p>
              <a href={href(`${path}/mail`)}>All mail</a>
            </p>
          )}
        </Card>
      )}
    </ConsolePage>
  );
}

function Actions({
  accountName: account,
  erased,
  suspended,
  suspendedSystems,
}: AccountView): VNode | null {
  if (erased) return null;
  const path = accountPath(account);
  const incident = (kind: string): string => withQuery(`/console/incidents/${kind}`, { account });
  return (
    <>
      <Action sends={AssistedReset} path={`${path}/reset`} label="Reset the password" main />
      <Action sends={UpdateAccount} path={`${path}/edit`} label="Edit" />
      <Action sends={AssignStaffRoles} path={`${path}/roles`} label="Staff roles" />
      {!suspended && <Action sends={SuspendAccess} path={incident('suspension')} label="Suspend" />}
      {(suspended || suspendedSystems.length > 0) && (
        <Action sends={ReinstateAccess} path={incident('reinstatement')} label="Reinstate" />
      )}
      <Action sends={ReportCompromises} path={incident('compromise')} label="Report a compromise" />
    </>
  );
}

function Obstacles({ accountView, passwordUse, now }: Props): VNode {
  const { time } = useVisit();
  const may = useMay();
  const obstacles = obstaclesOf(accountView, passwordUse, now, time);
  if (obstacles.length === 0) {
    return (
      <Callout tone="good">
        <h2>Nothing on record stops this account</h2>
        <p>
          If one system refuses it, check that the account has access there. The portal tells the
          owner whether their password meets that system’s requirements.
        </p>
      </Callout>
    );
  }
  const { accountName, erased, locked, password } = accountView;
  const path = accountPath(accountName);
  const needsInitial = !erased && password.historyCount === 0 && password.state !== 'revoked';
  return (
    <Callout tone="warning">
      <h2>Why it cannot sign in</h2>
      {obstacles.map((obstacle) => (
        <p>{obstacle}</p>
      ))}
      <div class="actions">
        {locked && may(LiftLock) && (
          <PostForm action={`${path}/unlock`}>
            <button>Unlock</button>
          </PostForm>
        )}
        {needsInitial && may(IssueInitialPassword) && (
          <PostForm action={`${path}/initial-password`}>
            <button>Issue {password.state === 'none' ? 'an' : 'another'} initial password</button>
          </PostForm>
        )}
      </div>
    </Callout>
  );
}
