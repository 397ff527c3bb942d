import type { Command } from 'commander';
import { withKafkaOptions } from '../kafka-options';
import { examples } from '../options';

export function declareConsume(program: Command): void {
  const command = program
    .command('consume')
    .summary('record the facts that wait on Kafka')
    .description(
      'Records the facts that wait on ajuste.facts.v1, and ends. A message that is refused goes to ' +
        'ajuste.facts.v1.rejected with its cause, holds up no other, and makes the exit status 1.',
    )
    .option('--follow', 'go on with each new message, and wait out any outage')
    .option('--from-beginning', 'read all that the topic still has, as after a restore from a backup');
  withKafkaOptions(command, { required: true })
    .addHelpText('after', examples('ajuste consume --brokers 127.0.0.1:9092 --follow'))
    .action(async () => {
      const { consume } = await import('../actions/kafka');
      await consume(command.optsWithGlobals());
    });
}
