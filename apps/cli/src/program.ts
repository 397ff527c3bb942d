import { Command } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { declareExplain, declareHistory, declareReconcile, declareVerify } from './commands/checks';
import { declareConsume } from './commands/consume';
import { declareClose, declareImport, declareRun, declareStatus } from './commands/daily';
import { declareDemo } from './commands/demo';
import { declarePublish } from './commands/publish';
import { declareQuote } from './commands/quote';
import { declareAlerts, declareLedger, declareMargin, declarePositions, declareStatement } from './commands/reports';
import { declareServe } from './commands/serve';
import { declareShow } from './commands/show';
import { declareToken } from './commands/token';
import { declareExport, declareRebuild, declareRestore } from './commands/upkeep';
import { addBookOptions } from './options';
import { printableText } from './terminal';

/**
 * The commands, as `--help` groups them. A declaration imports nothing heavy: its action loads the work with
 * `import()`, so that help and `quote` start at once.
 */
const COMMANDS: Record<string, readonly ((program: Command) => void)[]> = {
  'Every day:': [declareRun, declareImport, declareClose, declareStatus],
  'Reports:': [
    declarePositions,
    declareLedger,
    declareStatement,
    declareMargin,
    declareAlerts,
    declareShow,
    declareQuote,
  ],
  'Checks:': [declareExplain, declareHistory, declareReconcile, declareVerify],
  'Upkeep:': [declareRebuild, declareExport, declareRestore],
  'Services:': [declareServe, declareToken, declarePublish, declareConsume],
  'Learning:': [(program) => declareDemo(program, createProgram)],
};

const AFTERWORD = `
Start with:
  ajuste demo
  ajuste help run

Results go to standard output; progress, warnings and errors to standard error.
Exit status: 0 done, 1 refused or differences found, 2 wrong usage.`;

export function createProgram(): Command {
  const program = new Command('ajuste')
    .description(`${manifest.description}.`)
    .version(manifest.version, '--version', 'print the version')
    .helpOption('-h, --help', 'print this help')
    .exitOverride()
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: (message, write) => write(printableText(message.trimEnd().split('\n'))) })
    .showHelpAfterError('Add --help to see the usage.')
    .addHelpText('after', AFTERWORD);
  addBookOptions(program);
  for (const [group, declarations] of Object.entries(COMMANDS)) {
    program.commandsGroup(group);
    for (const declare of declarations) declare(program);
  }
  return program.helpCommand('help [command]', "print a command's help");
}
