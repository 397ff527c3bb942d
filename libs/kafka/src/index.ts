export { consumeFacts, type ConsumeOptions, type FactsLag } from './consume';
export { publishLedger, type LedgerBook, type LedgerLag, type Published, type PublishOptions } from './publish';
export type { Consumed, FactsBook } from './recorder';
export { kafkaSettings, type KafkaFlags, type KafkaSettings } from './settings';
export { rejectedTopic } from './topic-names';
