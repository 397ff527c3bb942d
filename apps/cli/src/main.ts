#!/usr/bin/env node
import { reportFailure } from './failure';
import { createProgram } from './program';
import { ignoreClosedPipes } from './terminal';

ignoreClosedPipes();
try {
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = reportFailure(error);
}
