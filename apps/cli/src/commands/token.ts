import { ROLES, type TokenRequest } from '@ajuste/server';
import { Option, type Command } from 'commander';
import { examples, text, withReportOptions } from '../options';

const actions = (): Promise<typeof import('../actions/token')> => import('../actions/token');

export function declareToken(program: Command): void {
  const token = program
    .command('token')
    .summary('create, list and revoke the tokens that "serve" takes')
    .description("Tokens are kept hashed in the book's folder. A change counts at once, even while the server runs.")
    .addHelpText('after', examples('ajuste token create --role operator', 'ajuste token list'));

  const create = token
    .command('create')
    .description('print a new token, alone, once')
    .addOption(
      new Option('--role <role>', 'an auditor reads all, an operator also writes, a member reads its own')
        .choices(ROLES)
        .makeOptionMandatory(),
    )
    .option('--member <member>', 'the member, for that role', text)
    .option('--name <name>', 'whose it is, to be recorded with the facts that it sends', text)
    .addHelpText(
      'after',
      examples(
        'ajuste token create --role operator --name "night desk"',
        'ajuste token create --role member --member 120',
      ),
    )
    .action(async ({ role, member }: TokenRequest) => {
      if ((role === 'member') !== (member !== undefined)) create.error('error: --role member and --member go together');
      await (await actions()).create(create.optsWithGlobals());
    });

  const list = withReportOptions(token.command('list').description('every token, revoked or not, without its secret'))
    .addHelpText('after', examples('ajuste token list --format csv'))
    .action(async () => {
      await (await actions()).list(list.optsWithGlobals());
    });

  const revoke = token
    .command('revoke')
    .description('end a token for good')
    .argument('<id>', 'its id in "token list", or the token itself')
    .addHelpText('after', examples('ajuste token revoke 3f9a1c07be52'))
    .action(async (id: string) => {
      await (await actions()).revoke(id, revoke.optsWithGlobals());
    });
}
