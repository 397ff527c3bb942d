import { PassThrough, type Readable } from 'node:stream';
import { fields } from '@ajuste/positions';
import { Controller, Inject } from '@nestjs/common';
import { Authenticator } from '../access/authenticator';
import { HttpError } from '../http-error';
import { Called, Endpoint, validated, type Call } from '../http/endpoint';
import { Streams } from '../http/streams';
import { Events } from '../services/events';

@Controller()
export class EventsController {
  constructor(
    @Inject(Events) private readonly events: Events,
    @Inject(Streams) private readonly streams: Streams,
    @Inject(Authenticator) private readonly authenticator: Authenticator,
  ) {}

  @Endpoint('events')
  async follow(@Called() call: Call<'events'>): Promise<Readable> {
    const { caller, request, reply } = call;
    this.streams.admit(call);
    const resumed = validated(fields.day.optional(), request.headers['last-event-id'] || undefined, 'Last-Event-ID');
    const after = resumed ?? (await this.events.lastClose(caller));

    const out = new PassThrough();
    const signal = this.streams.untilEnd(reply);
    const recheck = (): Promise<unknown> => this.authenticator.callerOf(request.headers.authorization);
    this.events.follow({ caller, after, out, signal, recheck }).catch((error: unknown) => {
      if (!signal.aborted && !(error instanceof HttpError)) request.log.error({ err: error }, 'events ended');
      out.end();
    });
    // The second header keeps nginx from holding events back.
    reply.type('text/event-stream').header('x-accel-buffering', 'no');
    out.write(': open\n\n');
    return out;
  }
}
