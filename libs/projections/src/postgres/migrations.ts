// Migration N takes a schema from version N − 1 to N. One that has been released never changes.

const watch = (table: string): string => `
CREATE TRIGGER altered AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON ${table} FOR EACH STATEMENT
  WHEN (current_setting('ajuste.writing', true) IS DISTINCT FROM 'on') EXECUTE FUNCTION note_alteration();`;

const TABLES_AND_VIEWS = `
CREATE TABLE migrations (
  version integer PRIMARY KEY,
  applied_at timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE checkpoint (
  only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
  book text NOT NULL,
  position bigint NOT NULL,
  digest text NOT NULL
);

CREATE TABLE catalog (
  position bigint PRIMARY KEY,
  stream text COLLATE "C" NOT NULL,
  count integer NOT NULL,
  from_date date,
  to_date date,
  replaces bigint[] NOT NULL,
  key_hashes bytea NOT NULL
);
CREATE INDEX ON catalog (stream, position);

CREATE TABLE closes (
  date date PRIMARY KEY,
  summary json NOT NULL
);

CREATE TABLE account_days (
  effective_date date NOT NULL,
  date date NOT NULL,
  member text COLLATE "C" NOT NULL,
  account text COLLATE "C" NOT NULL,
  tickers text[] COLLATE "C" NOT NULL,
  quantities bigint[] NOT NULL,
  facts bigint[] NOT NULL,
  clearing_house numeric,
  broker numeric,
  PRIMARY KEY (effective_date, date, member, account)
);

CREATE TABLE entries (
  entry_id text COLLATE "C" NOT NULL,
  date date NOT NULL,
  effective_date date NOT NULL,
  pay_date date NOT NULL,
  member text COLLATE "C" NOT NULL,
  account text COLLATE "C" NOT NULL,
  ticker text COLLATE "C" NOT NULL,
  kind text NOT NULL,
  quantity bigint NOT NULL,
  price numeric,
  reference_price numeric,
  amount numeric NOT NULL,
  counterparty text NOT NULL,
  trade_id text COLLATE "C",
  day_trade_quantity bigint,
  fee text,
  reverses text COLLATE "C",
  sequence bigint NOT NULL,
  note text,
  PRIMARY KEY (date, effective_date, member, account, sequence)
);

-- A close trusts these rows, so a change that Ajuste did not make leaves a mark, which the next read reports.
CREATE TABLE alterations (
  table_name text NOT NULL,
  altered_by text NOT NULL DEFAULT session_user,
  altered_at timestamptz NOT NULL DEFAULT now()
);
CREATE OR REPLACE FUNCTION note_alteration() RETURNS trigger
  LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT
  AS 'BEGIN INSERT INTO alterations (table_name) VALUES (TG_TABLE_NAME); RETURN NULL; END';
REVOKE ALL ON FUNCTION note_alteration FROM PUBLIC;
${['checkpoint', 'catalog', 'closes', 'account_days', 'entries'].map(watch).join('')}

CREATE VIEW ledger AS SELECT * FROM entries;
COMMENT ON VIEW ledger IS 'Every entry. A positive amount is a credit to the account.';

CREATE VIEW positions AS
SELECT run.date, day.member, day.account, held.ticker, held.quantity,
  (run.tickers -> held.ticker ->> 'price')::numeric AS price
FROM (
  SELECT DISTINCT ON (1) (run ->> 'effective_date')::date AS date, (run -> 'tickers')::jsonb AS tickers
  FROM closes, json_array_elements(summary -> 'runs') AS run
  ORDER BY 1, closes.date DESC
) AS run
JOIN (
  SELECT DISTINCT ON (effective_date, member, account) *
  FROM account_days
  ORDER BY effective_date, member, account, date DESC
) AS day ON day.effective_date = run.date
CROSS JOIN unnest(day.tickers, day.quantities) AS held (ticker, quantity)
WHERE held.quantity <> 0;
COMMENT ON VIEW positions IS 'Open positions at each close, as now known. A positive quantity is long PU.';

CREATE VIEW sessions AS
SELECT date,
  -- The day in the entries, or the session after it if it turned out to be a holiday.
  coalesce((SELECT min(later.date) FROM closes AS later WHERE later.date >= due), due) AS pay_date,
  (SELECT coalesce(sum((member ->> 'entry_count')::bigint), 0)::bigint
    FROM json_array_elements(summary -> 'members') AS member) AS entry_count,
  ARRAY(SELECT (run ->> 'effective_date')::date FROM json_array_elements(summary -> 'runs') AS run
    WHERE (run ->> 'effective_date')::date <> date) AS corrected,
  (summary ->> 'position')::bigint AS log_position,
  summary ->> 'digest' AS digest
FROM closes, CAST(summary ->> 'pay_date' AS date) AS due;
COMMENT ON VIEW sessions IS 'Every closed session.';

CREATE VIEW statement AS
SELECT date, sessions.pay_date, (member ->> 'member') COLLATE "C" AS member,
  cash.key AS counterparty, cash.value::numeric AS amount
FROM closes JOIN sessions USING (date),
  json_array_elements(summary -> 'members') AS member,
  json_each_text(member -> 'cash') AS cash;
COMMENT ON VIEW statement IS 'Net cash that each session booked, by member and counterparty.';
`;

export const MIGRATIONS: readonly string[] = [TABLES_AND_VIEWS];
