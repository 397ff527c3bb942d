import { LIMITS, LOG_LEVELS } from '@ajuste/server';
import { Option, type Command } from 'commander';
import { withKafkaOptions } from '../kafka-options';
import { examples, fromEnvironment, text, wholeNumber } from '../options';

const MAX_PORT = 65_535;
const MAX_LIMIT = 1_000_000_000;

function serveOptions(): Option[] {
  const limit = wholeNumber(1, MAX_LIMIT);
  return [
    new Option('--port <port>', '0 takes any free one').argParser(wholeNumber(0, MAX_PORT)).default(8080),
    new Option('--host <host>', 'the address to listen on').argParser(text).default('127.0.0.1'),
    new Option('--rate-limit <n>', 'requests a minute for each caller')
      .argParser(limit)
      .default(LIMITS.requestsPerMinute),
    new Option('--max-upload <mib>', 'the largest upload, in MiB').argParser(limit).default(LIMITS.uploadMib),
    new Option('--log-level <level>', 'info logs every request').choices(LOG_LEVELS).default('info'),
    new Option('--oidc-issuer <url>', "also take this OIDC provider's JWTs").argParser(text),
    new Option('--oidc-audience <name>', 'the audience that they must name').argParser(text),
    new Option('--oidc-role-claim <name>', 'the claim with the role').argParser(text).default('ajuste_role'),
    new Option('--oidc-member-claim <name>', 'the claim with the member').argParser(text).default('ajuste_member'),
  ];
}

export function declareServe(program: Command): void {
  const command = program
    .command('serve')
    .summary('the HTTP API and the dashboard')
    .description(
      'Serves the dashboard at / and the API, which /docs describes. Both need a token from "ajuste token create". ' +
        'With brokers it also publishes the ledger and consumes facts. Ctrl-C or SIGTERM finishes the work in hand.',
    );
  for (const option of serveOptions()) {
    command.addOption(fromEnvironment(option, `AJUSTE_${option.name().toUpperCase().replaceAll('-', '_')}`));
  }
  withKafkaOptions(command)
    .addHelpText(
      'after',
      examples(
        'ajuste serve --port 8080',
        'ajuste serve --oidc-issuer https://login.example.com --oidc-audience ajuste',
      ),
    )
    .action(async ({ oidcIssuer, oidcAudience }: { oidcIssuer?: string; oidcAudience?: string }) => {
      if ((oidcIssuer === undefined) !== (oidcAudience === undefined)) {
        command.error('error: --oidc-issuer and --oidc-audience go together');
      }
      const { serve } = await import('../actions/serve');
      await serve(command.optsWithGlobals());
    });
}
