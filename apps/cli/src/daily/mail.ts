import { Option, type Command } from 'commander';
import { connect } from '../connect';
import { limitOption, pageSize } from '../flags';
import { labelled, print, printList, when, type JsonFlag } from '../output';

export function addMail(program: Command): void {
  const mail = program
    .command('mail')
    .description('see what became of mail, send it again, or test it');

  mail
    .command('list')
    .description("list an account's mail, or all that waits or was refused")
    .option('--account <name>', 'the mail of this account')
    .addOption(
      new Option('--status <status>', 'of all accounts')
        .choices(['waiting', 'refused'])
        .default('waiting')
        .conflicts('account'),
    )
    .addOption(limitOption())
    .action(
      (flags: { account?: string; status: 'waiting' | 'refused'; limit?: number } & JsonFlag) => {
        const { account, status } = flags;
        const page = { limit: pageSize(flags.limit) };
        const notifications =
          account === undefined
            ? connect().listMail({ ...page, status })
            : connect().listAccountMail(account, page);
        return printList(flags, notifications, {
          TIME: ({ causedAt }) => when(causedAt),
          ACCOUNT: ({ accountName }) => accountName,
          KIND: ({ kind }) => kind,
          STATUS: (notification) => notification.status,
          ID: ({ id }) => id,
          WHY: ({ why }) => why,
        });
      },
    );

  mail
    .command('resend')
    .description('send a mail again')
    .argument('<id>', 'from "passledger mail list"')
    .action(async (id: string, flags: JsonFlag) =>
      print(flags, await connect().resendMail({ id }), 'It is being sent again.'),
    );

  mail
    .command('test')
    .description('send a test mail, and say what the server answered')
    .argument('<address>', 'where to')
    .action(async (to: string, flags: JsonFlag) => {
      const result = await connect().sendTestMail({ to });
      const { outcome, transport, why, serverReply } = result;
      await print(
        flags,
        result,
        ...labelled({
          Outcome: outcome,
          Through: transport === 'file' ? 'a file: no mail server is set' : 'SMTP',
          Why: why,
          Reply: serverReply,
        }),
      );
      if (outcome !== 'sent') process.exitCode = 1;
    });
}
