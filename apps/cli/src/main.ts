#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { reportFailure } from './failure';
import { createProgram } from './program';
import { ignoreClosedPipes } from './terminal';

// One busy account's fills outlive a young collection, and V8 then concludes that every fill will. A large close
// would put a million short-lived objects in the old heap, at half as much time again and twice the memory.
setFlagsFromString('--no-allocation-site-pretenuring');

ignoreClosedPipes();
try {
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = reportFailure(error);
}
