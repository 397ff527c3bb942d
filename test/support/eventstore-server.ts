// A stand-in for an EventStoreDB node, in memory, behind the real client's own gRPC stubs. It keeps the server's rules
// for expected revisions, repeated appends, the size of an append, deleted streams, followers and errors.
import { createRequire } from 'node:module';
import { Metadata, Server, ServerCredentials, status } from '@grpc/grpc-js';

const stubs = (name) => createRequire(import.meta.url)(`@eventstore/db-client/generated/${name}.js`);
const { StreamsService } = stubs('streams_grpc_pb');
const { AppendResp, DeleteResp, ReadResp } = stubs('streams_pb');
const { Empty } = stubs('shared_pb');
const { ServerFeaturesService } = stubs('serverfeatures_grpc_pb');
const { SupportedMethod, SupportedMethods } = stubs('serverfeatures_pb');
const { GossipService } = stubs('gossip_grpc_pb');
const { ClusterInfo, EndPoint, MemberInfo } = stubs('gossip_pb');

export function rpcError(code, details, fields = {}) {
  const metadata = new Metadata();
  for (const [name, value] of Object.entries(fields)) metadata.set(name, String(value));
  return { code, details, metadata };
}

const nameOf = (options) => Buffer.from(options.getStreamIdentifier().getStreamName_asU8()).toString();
const idOf = (event) => event.getId().getString();
const sizeOf = (event) =>
  event.getData_asU8().length + event.getCustomMetadata_asU8().length + 2 * event.getMetadataMap().get('type').length;

function appendTo(stream, options, events) {
  const current = stream.events.length - 1;
  const deleted = stream.truncateBefore > current;
  const given = options.hasNoStream() ? -1 : Number(options.getRevision());
  const expected = options.hasAny() || (given === -1 && deleted) ? current : given;
  const repeat = events.every((event, index) => {
    const stored = stream.events[expected + 1 + index];
    return stored && idOf(stored) === idOf(event);
  });
  if (!repeat && expected !== current) {
    const wrong = new AppendResp.WrongExpectedVersion();
    if (given < 0) wrong.setExpectedNoStream(new Empty());
    else wrong.setExpectedRevision(String(given));
    if (current < 0) wrong.setCurrentNoStream(new Empty());
    else wrong.setCurrentRevision(String(current));
    return new AppendResp().setWrongExpectedVersion(wrong);
  }
  if (!repeat) stream.events.push(...events);
  return new AppendResp().setSuccess(new AppendResp.Success().setCurrentRevision(String(expected + events.length)));
}

function* readFrom(stream, options) {
  const { events, truncateBefore } = stream;
  const range = options.getStream();
  if (truncateBefore >= events.length) {
    yield new ReadResp().setStreamNotFound(
      new ReadResp.StreamNotFound().setStreamIdentifier(range.getStreamIdentifier()),
    );
    return;
  }
  const asked = range.hasEnd() ? events.length : Number(range.getRevision());
  const step = options.getReadDirection() === 1 ? -1 : 1;
  let revision = step > 0 ? Math.max(asked, truncateBefore) : Math.min(asked, events.length - 1);
  for (let left = Number(options.getCount()); left > 0 && revision >= truncateBefore && events[revision]; left--) {
    const event = events[revision];
    const recorded = new ReadResp.ReadEvent.RecordedEvent()
      .setId(event.getId())
      .setStreamIdentifier(range.getStreamIdentifier())
      .setStreamRevision(String(revision))
      .setCustomMetadata(event.getCustomMetadata_asU8())
      .setData(event.getData_asU8());
    event.getMetadataMap().forEach((value, name) => recorded.getMetadataMap().set(name, value));
    yield new ReadResp().setEvent(new ReadResp.ReadEvent().setEvent(recorded));
    revision += step;
  }
}

export class EventStoreNode {
  /** By name: `events`, `truncateBefore`, and `tombstoned` for a hard delete. The nodes of a cluster share it. */
  streams = new Map();
  /** Each call's `method` and `stream`, and how many `events` it sent or got. */
  calls = [];
  maxAppendBytes = 1024 * 1024;
  /** `user:password`, if the node asks for one. */
  login = undefined;
  /** The node that this one follows, if any. */
  leader = undefined;
  /** Sees each call, and may give a fault: `{ before: error }`, `{ after: error }`. The error 'silence' is no answer. */
  fault = () => undefined;
  port = 0;
  #server;

  get url() {
    return `esdb://127.0.0.1:${this.port}?tls=false`;
  }

  /** After `stop` it starts on the same port and streams. */
  async start(credentials = ServerCredentials.createInsecure()) {
    this.#server = new Server({ 'grpc.max_receive_message_length': -1 });
    this.#server.addService(StreamsService, {
      append: (call, answer) => {
        const parts = [];
        call.on('data', (part) => parts.push(part)).on('end', () => this.#append(call, parts, answer));
      },
      read: (call) => this.#read(call),
      delete: (call, answer) =>
        this.#serve(call, 'delete', nameOf(call.request.getOptions()), answer, (stream) => {
          stream.truncateBefore = stream.events.length;
          return new DeleteResp();
        }),
    });
    // Real servers offer BatchAppend. This one does not serve it, so a client that takes up the offer fails.
    const batchAppend = new SupportedMethod().setServiceName('event_store.client.streams.streams');
    const offered = new SupportedMethods().setMethodsList([batchAppend.setMethodName('batchappend')]);
    this.#server.addService(ServerFeaturesService, { getSupportedMethods: (_, answer) => answer(null, offered) });
    this.#server.addService(GossipService, { read: (_, answer) => answer(null, this.#gossip()) });
    this.port = await new Promise((resolve, reject) =>
      this.#server.bindAsync(`127.0.0.1:${this.port}`, credentials, (error, port) =>
        error ? reject(error) : resolve(port),
      ),
    );
    return this;
  }

  stop() {
    this.#server.forceShutdown();
  }

  #gossip() {
    const address = new EndPoint().setAddress('127.0.0.1').setPort((this.leader ?? this).port);
    const leader = new MemberInfo().setState(MemberInfo.VNodeState.LEADER).setIsAlive(true).setHttpEndPoint(address);
    return new ClusterInfo().setMembersList([leader]);
  }

  #append(call, [header, ...parts], answer) {
    if (call.cancelled || !header) return;
    const events = parts.map((part) => part.getProposedMessage());
    this.#serve(call, 'append', nameOf(header.getOptions()), answer, (stream, seen) => {
      seen.events = events.length;
      if (events.reduce((size, event) => size + sizeOf(event), 0) > this.maxAppendBytes) {
        throw rpcError(status.INVALID_ARGUMENT, `Maximum Append Size of ${this.maxAppendBytes} Exceeded.`, {
          exception: 'maximum-append-size-exceeded',
          'maximum-append-size': this.maxAppendBytes,
        });
      }
      this.streams.set(seen.stream, stream);
      return appendTo(stream, header.getOptions(), events);
    });
  }

  #read(call) {
    const options = call.request.getOptions();
    const answer = (error, responses) => {
      if (error) return call.emit('error', error);
      for (const response of responses) call.write(response);
      call.end();
    };
    this.#serve(call, 'read', nameOf(options.getStream()), answer, (stream, seen) => {
      const responses = [...readFrom(stream, options)];
      seen.events = responses.filter((response) => response.hasEvent()).length;
      return responses;
    });
  }

  #admit({ metadata }, name, stream) {
    const { authorization, 'requires-leader': requiresLeader } = metadata.getMap();
    if (this.login && authorization !== `Basic ${Buffer.from(this.login).toString('base64')}`) {
      throw rpcError(status.UNAUTHENTICATED, 'Unauthorized');
    }
    if (this.leader && requiresLeader) {
      const leader = { 'leader-endpoint-host': '127.0.0.1', 'leader-endpoint-port': this.leader.port };
      throw rpcError(status.NOT_FOUND, 'Leader info available', { exception: 'not-leader', ...leader });
    }
    if (stream.tombstoned) {
      const fields = { exception: 'stream-deleted', 'stream-name': name };
      throw rpcError(status.FAILED_PRECONDITION, `Event stream '${name}' is deleted.`, fields);
    }
  }

  async #serve(call, method, name, answer, work) {
    const seen = { method, stream: name, events: 0 };
    this.calls.push(seen);
    const { before, after } = (await this.fault(seen)) ?? {};
    try {
      if (before) throw before;
      const stream = this.streams.get(name) ?? { events: [], truncateBefore: 0 };
      this.#admit(call, name, stream);
      const result = work(stream, seen);
      if (after) throw after;
      answer(null, result);
    } catch (error) {
      if (error !== 'silence') answer(error);
    }
  }
}
