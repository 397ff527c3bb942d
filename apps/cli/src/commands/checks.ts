import { InvalidArgumentError, type Command } from 'commander';
import { withFileOptions } from '../file-options';
import { accountOption, memberOption, tickerOption } from '../filter-options';
import { examples, withReportOptions } from '../options';

function digest(text: string): string {
  if (/^[\da-f]{64}$/i.test(text)) return text.toLowerCase();
  throw new InvalidArgumentError('A digest is 64 hexadecimal digits.');
}

export function declareExplain(program: Command): void {
  const command = program
    .command('explain')
    .summary("how an entry's amount came about")
    .description("An entry's formula, each input with the fact and file that it came from, and each rounding step.")
    .argument('<entry-id>', 'as the ledger prints it');
  withReportOptions(command)
    .addHelpText('after', examples('ajuste explain 20250203.120.4711.DI1F29.carry'))
    .action(async (id: string) => (await import('../actions/explain')).explainEntry(id, command.optsWithGlobals()));
}

export function declareHistory(program: Command): void {
  const command = program
    .command('history')
    .summary("one position's story")
    .description(
      "One position's story: each fact, who sent it, when, from which file and why, and the entries that followed.",
    );
  for (const option of [memberOption(), accountOption(), tickerOption()])
    command.addOption(option.makeOptionMandatory());
  withReportOptions(command)
    .addHelpText('after', examples('ajuste history --member 120 --account 4711 --ticker DI1F29'))
    .action(async () => (await import('../actions/history')).printHistory(command.optsWithGlobals()));
}

export function declareReconcile(program: Command): void {
  const command = program
    .command('reconcile')
    .summary("hold B3's figures against our own")
    .description(
      "Recomputes what a B3 price file publishes from the book's prices and rates, or holds B3's positions against " +
        "the book's, and lists what differs. It exits with 1 if anything does, or if a file has nothing that can be checked.",
    )
    .argument('<files...>', "B3's price or position files")
    .option('--all', 'list the matching and unchecked figures too');
  withFileOptions(withReportOptions(command))
    .addHelpText('after', examples('ajuste reconcile PR250203.zip', 'ajuste reconcile prices.csv --all --format csv'))
    .action(async (files: string[]) => {
      await (await import('../actions/reconcile')).reconcileFiles(files, command.optsWithGlobals());
    });
}

export function declareVerify(program: Command): void {
  const command = program
    .command('verify')
    .summary('replay the log, and check digests and projections')
    .description(
      'Replays the whole log, and holds it against the chain of digests, every entry and the projections. ' +
        'It prints the latest digest: keep that elsewhere, as only such a copy exposes a rewritten chain.',
    )
    .option('--digest <digest>', 'a digest kept elsewhere, through which the chain must pass', digest);
  withReportOptions(command)
    .addHelpText('after', examples('ajuste verify', 'ajuste verify --digest "$(cat last-audit.txt)"'))
    .action(async () => (await import('../actions/verify')).verifyBook(command.optsWithGlobals()));
}
