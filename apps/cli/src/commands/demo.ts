import { Option, type Command } from 'commander';
import { examples, text, wholeNumber } from '../options';

/** The demo runs real commands, each in a program of its own. */
export function declareDemo(program: Command, createProgram: () => Command): void {
  const run = async (...args: string[]): Promise<void> =>
    void (await createProgram().parseAsync(args, { from: 'user' }));
  const command = program
    .command('demo')
    .summary('the daily job on a made-up book')
    .description(
      'Runs the daily job on a made-up book in a temporary folder. It ignores --data and the stores, and so never ' +
        'touches a book of yours.',
    )
    .option('--keep <dir>', 'keep the book and its input files in this new folder', text)
    .option('--serve', 'open a larger made-up book in the dashboard')
    .addOption(
      new Option('--port <port>', 'serve on this port; 0 picks a free one')
        .argParser(wholeNumber(0, 65_535))
        .implies({ serve: true }),
    )
    .addHelpText('after', examples('ajuste demo', 'ajuste demo --keep trial', 'ajuste demo --serve'))
    .action(async (): Promise<void> => (await import('../actions/demo')).runDemo(run, command.opts()));
}
