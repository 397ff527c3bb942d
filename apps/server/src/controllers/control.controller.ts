import { Controller, Inject } from '@nestjs/common';
import type { Caller, Feed, Status, Verification } from '../api/types';
import { Called, Endpoint, type Call } from '../http/endpoint';
import { KafkaFeed } from '../services/kafka-feed';
import { Reader } from '../services/reader';

@Controller()
export class ControlController {
  constructor(
    @Inject(Reader) private readonly reader: Reader,
    @Inject(KafkaFeed) private readonly kafka: KafkaFeed,
  ) {}

  @Endpoint('me')
  me(@Called() { caller }: Call<'me'>): Caller {
    return caller;
  }

  @Endpoint('status')
  status(@Called() { caller }: Call<'status'>): Promise<Status> {
    return this.reader.status(caller);
  }

  @Endpoint('feed')
  feed(): Feed {
    return this.kafka.state;
  }

  @Endpoint('verify')
  verify(@Called() { caller, query }: Call<'verify'>): Promise<Verification> {
    return this.reader.verify(caller, query.digest);
  }
}
