import { join } from 'node:path';
import { openSqliteLog } from '@ajuste/log';
import { openSqliteProjections } from '@ajuste/projections';
import { describe } from 'vitest';
import { temporaryFolder } from '../support/folders';
import { logSuite } from './log-suite';
import { projectionsSuite } from './projections-suite';

const inNewFolder = (open) => () => {
  const path = join(temporaryFolder(), 'book', 'store.sqlite');
  return async () => open(path);
};

describe('the log on SQLite', () => logSuite(inNewFolder(openSqliteLog)));
describe('the projections on SQLite', () => projectionsSuite(inNewFolder(openSqliteProjections)));
