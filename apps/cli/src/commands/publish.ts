import type { Command } from 'commander';
import { withKafkaOptions } from '../kafka-options';
import { day, examples, withReportOptions } from '../options';

export function declarePublish(program: Command): void {
  const command = program
    .command('publish')
    .summary("send each member's closed sessions to its Kafka topic")
    .description(
      "Sends each member's topic, ajuste.ledger.v1.MEMBER, the entries and session_closed markers that it lacks, " +
        'and lists what went where. It is safe to stop, to repeat, and to run twice at once.',
    )
    .option('--follow', 'go on with each new close, and wait out any outage')
    .option('--from <date>', 'send the sessions from this day on again', day);
  withReportOptions(withKafkaOptions(command, { required: true }))
    .addHelpText(
      'after',
      examples(
        'ajuste publish --brokers 127.0.0.1:9092',
        'ajuste publish --brokers 127.0.0.1:9092 --from 2025-02-03 --follow',
      ),
    )
    .action(async () => {
      const { publish } = await import('../actions/kafka');
      await publish(command.optsWithGlobals());
    });
}
