-- Times are milliseconds since 1970, UTC. Positions are millionths of a degree.

CREATE TABLE units (
  id INTEGER PRIMARY KEY,
  call_sign TEXT NOT NULL UNIQUE COLLATE NOCASE,
  vehicle TEXT NOT NULL,
  key BLOB, -- null once revoked
  enrolled_ms INTEGER NOT NULL
) STRICT;

-- What each unit last said. `state` and `position` are in the wire's layout.
CREATE TABLE contacts (
  unit_id INTEGER PRIMARY KEY REFERENCES units,
  counter INTEGER NOT NULL,
  contact_ms INTEGER NOT NULL,
  state BLOB NOT NULL,
  position BLOB
) STRICT;

-- The key makes a record sent twice count once. Time leads it so that the whole fleet's writes share a few pages.
CREATE TABLE positions (
  time_ms INTEGER NOT NULL,
  unit_id INTEGER NOT NULL REFERENCES units,
  number INTEGER NOT NULL,
  latitude_e6 INTEGER NOT NULL,
  longitude_e6 INTEGER NOT NULL,
  speed_cm_per_s INTEGER,
  heading INTEGER,
  blue_lights INTEGER NOT NULL,
  status INTEGER NOT NULL,
  job_id INTEGER NOT NULL, -- an assignment's id; 0 for none; negative for a trip that the crew chose
  PRIMARY KEY (time_ms, unit_id, number)
) STRICT, WITHOUT ROWID;

CREATE TABLE status_changes (
  unit_id INTEGER NOT NULL REFERENCES units,
  number INTEGER NOT NULL,
  time_ms INTEGER NOT NULL,
  job_id INTEGER NOT NULL,
  status INTEGER NOT NULL,
  PRIMARY KEY (unit_id, number)
) STRICT, WITHOUT ROWID;

-- Records that made no sense. They are acknowledged like any other, so that they hold nothing up.
CREATE TABLE rejected_records (
  unit_id INTEGER NOT NULL REFERENCES units,
  record BLOB NOT NULL,
  received_ms INTEGER NOT NULL,
  reason TEXT NOT NULL,
  PRIMARY KEY (unit_id, record)
) STRICT, WITHOUT ROWID;

CREATE TABLE incidents (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  given_reference TEXT, -- the caller's own number for it, if any
  reference TEXT NOT NULL AS (coalesce(given_reference, CAST(id AS TEXT))), -- what people see
  latitude_e6 INTEGER NOT NULL,
  longitude_e6 INTEGER NOT NULL,
  address TEXT NOT NULL,
  text TEXT NOT NULL,
  raised_ms INTEGER NOT NULL,
  closed_ms INTEGER
) STRICT;
CREATE INDEX open_incidents ON incidents (id) WHERE closed_ms IS NULL;
CREATE INDEX incidents_by_time ON incidents (raised_ms);

-- An assignment is open, and is its unit's job, until the crew is clear of it or dispatch cancels it.
CREATE TABLE assignments (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  incident_id INTEGER NOT NULL REFERENCES incidents,
  unit_id INTEGER NOT NULL REFERENCES units,
  assigned_ms INTEGER NOT NULL,
  delivered_ms INTEGER, -- when the unit first showed that it held the job
  accepted_ms INTEGER,
  mobile_ms INTEGER,
  at_scene_ms INTEGER,
  to_hospital_ms INTEGER,
  clear_ms INTEGER,
  cancelled_ms INTEGER
) STRICT;
CREATE UNIQUE INDEX open_assignments ON assignments (unit_id) WHERE clear_ms IS NULL AND cancelled_ms IS NULL;
CREATE INDEX assignments_by_incident ON assignments (incident_id);

CREATE TABLE closures (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  latitude_e6 INTEGER NOT NULL,
  longitude_e6 INTEGER NOT NULL,
  heading INTEGER, -- null for both ways
  is_obstruction INTEGER NOT NULL,
  note TEXT NOT NULL,
  from_ms INTEGER NOT NULL,
  until_ms INTEGER NOT NULL,
  is_accident INTEGER NOT NULL CHECK (is_obstruction OR NOT is_accident) -- of obstructions, which are otherwise blocking vehicles
) STRICT;
CREATE INDEX closures_by_end ON closures (until_ms);

-- A unit is offered the graph of the latest publication that is for it and is not withdrawn.
CREATE TABLE publications (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  graph_id INTEGER NOT NULL,
  graph_sectors INTEGER NOT NULL,
  name TEXT NOT NULL,
  published_ms INTEGER NOT NULL,
  is_for_all INTEGER NOT NULL,
  is_withdrawn INTEGER NOT NULL DEFAULT 0
) STRICT;

-- The chosen units of a publication, and the units for which alone one was rolled back.
CREATE TABLE recipients (
  publication_id INTEGER NOT NULL REFERENCES publications,
  unit_id INTEGER NOT NULL REFERENCES units,
  is_withdrawn INTEGER NOT NULL,
  PRIMARY KEY (publication_id, unit_id)
) STRICT, WITHOUT ROWID;

-- The server keeps keys, offers and closures in memory. These numbers tell it when any process has changed them.
-- That of the closures is random, because it is read before a commit: a count could come round again if the commit failed.
CREATE TABLE revisions (roster INTEGER NOT NULL, closures INTEGER NOT NULL) STRICT;
INSERT INTO revisions VALUES (0, 0);
CREATE TRIGGER unit_added AFTER INSERT ON units BEGIN UPDATE revisions SET roster = roster + 1; END;
CREATE TRIGGER unit_changed AFTER UPDATE ON units BEGIN UPDATE revisions SET roster = roster + 1; END;
CREATE TRIGGER publication_added AFTER INSERT ON publications BEGIN UPDATE revisions SET roster = roster + 1; END;
CREATE TRIGGER publication_changed AFTER UPDATE ON publications BEGIN UPDATE revisions SET roster = roster + 1; END;
CREATE TRIGGER recipient_added AFTER INSERT ON recipients BEGIN UPDATE revisions SET roster = roster + 1; END;
CREATE TRIGGER closure_added AFTER INSERT ON closures BEGIN UPDATE revisions SET closures = random(); END;
CREATE TRIGGER closure_changed AFTER UPDATE ON closures BEGIN UPDATE revisions SET closures = random(); END;
CREATE TRIGGER closure_removed AFTER DELETE ON closures BEGIN UPDATE revisions SET closures = random(); END;

-- Who did what at the console or through the API. `actor` is a dispatcher's or a token's name.
CREATE TABLE dispatch_log (
  id INTEGER PRIMARY KEY,
  time_ms INTEGER NOT NULL,
  actor TEXT NOT NULL,
  incident_id INTEGER REFERENCES incidents,
  closure_id INTEGER REFERENCES closures,
  text TEXT NOT NULL
) STRICT;
CREATE INDEX log_by_incident ON dispatch_log (incident_id);
CREATE INDEX log_by_closure ON dispatch_log (closure_id);

CREATE TABLE dispatchers (
  name TEXT PRIMARY KEY COLLATE NOCASE,
  password_hash TEXT NOT NULL
) STRICT;

-- A sign-in cookie works only while its row is here.
CREATE TABLE sessions (
  id TEXT PRIMARY KEY,
  name TEXT NOT NULL COLLATE NOCASE REFERENCES dispatchers ON DELETE CASCADE,
  started_ms INTEGER NOT NULL
) STRICT;

-- API tokens, of which only the SHA-256 is kept.
CREATE TABLE tokens (
  name TEXT PRIMARY KEY COLLATE NOCASE,
  hash BLOB NOT NULL UNIQUE,
  is_read_only INTEGER NOT NULL,
  issued_ms INTEGER NOT NULL
) STRICT;
