// The floor: store a trades file durably under its unique key, and do nothing else. Usage: floor.js TRADES.csv NEW.db
import { readFileSync } from 'node:fs';
import Database from 'better-sqlite3';

const db = new Database(process.argv[3]);
db.exec(`PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;
  CREATE TABLE trades (id, date, member, account, ticker, side, quantity, price, UNIQUE (date, ticker, id, side))`);
const insert = db.prepare('INSERT INTO trades VALUES (?, ?, ?, ?, ?, ?, ?, ?)');
const text = readFileSync(process.argv[2], 'latin1');
db.transaction(() => {
  for (let start = 0, end; (end = text.indexOf('\n', start)) >= 0; start = end + 1)
    insert.run(text.slice(start, end).split(','));
})();
db.close();
