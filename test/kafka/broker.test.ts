import { describeWithKafka, describeWithLocalKafka } from '../support/kafka';
import { hasOpenssl } from '../support/kafka-security';
import { describeIf } from '../support/shared';
import { allThree } from './suites/all-three';
import { checkpoints } from './suites/checkpoints';
import { consuming } from './suites/consuming';
import { example } from './suites/example';
import { kills } from './suites/kills';
import { publishing } from './suites/publishing';
import { restart } from './suites/restart';
import { security } from './suites/security';
import { serving } from './suites/serving';

// One file, so that one broker serves them all.

describeWithKafka('publishing', publishing);
describeWithKafka("the publisher's checkpoint", checkpoints);
describeWithKafka('consuming facts', consuming);
describeWithKafka('the example consumer', example);
describeWithKafka('a server with brokers', serving);
describeWithKafka('every store at once', allThree);
describeWithKafka('a killed command', kills);
describeWithLocalKafka('a broker that crashes', restart);
describeIf(hasOpenssl, 'openssl is not installed', 'a secured broker', () =>
  describeWithLocalKafka('TLS, SASL and ACLs', security),
);
