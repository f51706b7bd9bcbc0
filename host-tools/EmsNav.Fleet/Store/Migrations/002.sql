CREATE TABLE settings (
  erase_after_days INTEGER, -- from an incident's closing to the erasure of its words; null for never
  prune_after_days INTEGER, -- the age at which positions are deleted; null for never
  last_job_id INTEGER NOT NULL, -- drawn afresh whenever the server starts, so that a restore repeats no id
  restored_ms INTEGER, -- when the server last started from a backup
  needs_vacuum INTEGER NOT NULL -- version 1 left what it deleted in the file
) STRICT;

-- The version is still that of the file as it was opened, so 0 means a new data folder. An upgraded one erases nothing unasked.
INSERT INTO settings
SELECT iif(user_version = 0, 90, NULL), NULL, random() & 0x3FFFFFFF, NULL, user_version > 0 FROM pragma_user_version;

-- Every wording that an incident has had; the last is the current one. Only these and messages are about patients.
-- SQLite can leave a copy behind when it moves a row, so rows here are only ever appended, and erased by blanking them in place.
CREATE TABLE incident_texts (
  id INTEGER PRIMARY KEY,
  incident_id INTEGER NOT NULL,
  address TEXT, -- null in a wording taken from the log of version 1, whose text includes it
  text TEXT NOT NULL
) STRICT;
CREATE INDEX texts_by_incident ON incident_texts (incident_id);

ALTER TABLE dispatch_log ADD COLUMN old_text_id INTEGER; -- the wording that an edit replaced
UPDATE dispatch_log SET old_text_id = id WHERE incident_id NOT NULL AND text GLOB 'Changed from “*”';
INSERT INTO incident_texts
SELECT id, incident_id, NULL, substr(text, 15, length(text) - 15) FROM dispatch_log WHERE old_text_id NOT NULL ORDER BY id;
UPDATE dispatch_log SET text = 'Changed' WHERE old_text_id NOT NULL;
INSERT INTO incident_texts (incident_id, address, text) SELECT id, address, text FROM incidents ORDER BY id;
ALTER TABLE incidents DROP COLUMN address;
ALTER TABLE incidents DROP COLUMN text;

ALTER TABLE incidents ADD COLUMN revision INTEGER NOT NULL DEFAULT 1; -- the time of its last edit, made to rise with each
ALTER TABLE incidents ADD COLUMN erased_ms INTEGER;
ALTER TABLE incidents ADD COLUMN heading INTEGER; -- of the carriageway that it is on; null for either
ALTER TABLE incidents ADD COLUMN door_latitude_e6 INTEGER; -- where the route to it ends; null for the place itself
ALTER TABLE incidents ADD COLUMN door_longitude_e6 INTEGER;
CREATE INDEX erasable_incidents ON incidents (closed_ms) WHERE closed_ms NOT NULL AND erased_ms IS NULL;

CREATE VIEW worded_incidents AS
SELECT i.*, t.id text_id, iif(erased_ms IS NULL, address, '') address, iif(erased_ms IS NULL, text, '') text
FROM incidents i JOIN incident_texts t ON t.id = (SELECT max(id) FROM incident_texts WHERE incident_id = i.id);

ALTER TABLE assignments ADD COLUMN held_revision INTEGER; -- of the incident, as the unit last said that it held it
ALTER TABLE assignments ADD COLUMN read_revision INTEGER; -- and as the crew last acknowledged it
ALTER TABLE assignments ADD COLUMN read_ms INTEGER;
ALTER TABLE assignments ADD COLUMN reported_status INTEGER; -- as the unit last gave it; a failing card can put it back
ALTER TABLE assignments ADD COLUMN undos INTEGER NOT NULL DEFAULT 0; -- how often the crew has taken back At scene

-- Of a job that was open in a restored backup: the incident's revision then, whether it has yet to prove still live, and whether
-- it proved to be over with no word of how it went.
ALTER TABLE assignments ADD COLUMN restored_revision INTEGER;
ALTER TABLE assignments ADD COLUMN is_unconfirmed INTEGER NOT NULL DEFAULT 0; -- 2 if its unit has had a later job
ALTER TABLE assignments ADD COLUMN is_outcome_lost INTEGER NOT NULL DEFAULT 0;

-- The driving time that was forecast when the unit was sent, the ends of its likely range, and the graph that gave it.
ALTER TABLE assignments ADD COLUMN eta_seconds REAL;
ALTER TABLE assignments ADD COLUMN eta_early_seconds REAL;
ALTER TABLE assignments ADD COLUMN eta_late_seconds REAL;
ALTER TABLE assignments ADD COLUMN eta_graph_id INTEGER;

CREATE INDEX cancelled_assignments ON assignments (cancelled_ms) WHERE cancelled_ms NOT NULL;

-- An incident's category, with the priority (1 is the most urgent) and the target that it had. All are null for none.
ALTER TABLE incidents ADD COLUMN category TEXT;
ALTER TABLE incidents ADD COLUMN priority INTEGER;
ALTER TABLE incidents ADD COLUMN target_seconds INTEGER;
ALTER TABLE assignments ADD COLUMN diverted_to INTEGER; -- the incident for which the unit was taken off the job

-- A status that a dispatcher set. It holds until the unit takes it up, or reports one beyond `overruled_status`.
ALTER TABLE assignments ADD COLUMN set_status INTEGER;
ALTER TABLE assignments ADD COLUMN set_ms INTEGER; -- made to rise with each; it stays once the unit has taken the status up
ALTER TABLE assignments ADD COLUMN overruled_status INTEGER NOT NULL DEFAULT 0;
ALTER TABLE assignments ADD COLUMN corrected INTEGER NOT NULL DEFAULT 0; -- a bit for each status whose time a dispatcher set
ALTER TABLE assignments ADD COLUMN scene_latitude_e6 INTEGER; -- where the unit was when it reported At scene
ALTER TABLE assignments ADD COLUMN scene_longitude_e6 INTEGER;

-- The route of each forecast, as an encoded polyline. It starts at a unit's position, so it is pruned with the positions.
CREATE TABLE given_routes (job_id INTEGER PRIMARY KEY, time_ms INTEGER NOT NULL, polyline TEXT NOT NULL) STRICT;
CREATE INDEX given_routes_by_time ON given_routes (time_ms);

ALTER TABLE dispatchers ADD COLUMN is_read_only INTEGER NOT NULL DEFAULT 0;

-- A unit with no row is available. The setting with the higher stamp wins, whether it is the crew's or control's.
CREATE TABLE availabilities (
  unit_id INTEGER PRIMARY KEY REFERENCES units,
  availability INTEGER NOT NULL,
  stamp INTEGER NOT NULL,
  since_ms INTEGER NOT NULL,
  set_by TEXT NOT NULL
) STRICT;
CREATE INDEX unavailable_units ON availabilities (unit_id) WHERE availability != 0;

CREATE TABLE emergencies (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  unit_id INTEGER NOT NULL REFERENCES units,
  number INTEGER NOT NULL, -- by which the unit knows it
  raised_ms INTEGER NOT NULL,
  heard_ms INTEGER NOT NULL,
  latitude_e6 INTEGER,
  longitude_e6 INTEGER,
  taken_ms INTEGER,
  taken_by TEXT,
  UNIQUE (unit_id, number)
) STRICT;
CREATE UNIQUE INDEX open_emergencies ON emergencies (unit_id) WHERE taken_ms IS NULL;

-- Control's messages to crews. One with a place is a standby move.
CREATE TABLE messages (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  unit_id INTEGER NOT NULL REFERENCES units,
  number INTEGER NOT NULL, -- by which the unit knows it
  incident_id INTEGER REFERENCES incidents,
  sent_ms INTEGER NOT NULL,
  sent_by TEXT NOT NULL,
  latitude_e6 INTEGER,
  longitude_e6 INTEGER,
  delivered_ms INTEGER,
  answered_ms INTEGER,
  answer INTEGER, -- its place among the answers, from 0
  withdrawn_ms INTEGER,
  erased_ms INTEGER
) STRICT;
CREATE INDEX messages_by_number ON messages (unit_id, number);
CREATE INDEX messages_by_time ON messages (sent_ms);
CREATE INDEX messages_by_incident ON messages (incident_id) WHERE incident_id NOT NULL;
CREATE INDEX unanswered_messages ON messages (unit_id, sent_ms) WHERE answered_ms IS NULL AND withdrawn_ms IS NULL;
CREATE INDEX erasable_messages ON messages (sent_ms) WHERE erased_ms IS NULL;

-- A message may be about a patient, so its words are kept as in `incident_texts`: only appended, and erased in place.
CREATE TABLE message_texts (id INTEGER PRIMARY KEY, text TEXT NOT NULL, answers TEXT NOT NULL /* one a line */) STRICT;

-- A job ends any standby move that is waiting for an answer.
CREATE TRIGGER job_ends_move AFTER INSERT ON assignments BEGIN
  UPDATE messages SET withdrawn_ms = NEW.assigned_ms
  WHERE unit_id = NEW.unit_id AND latitude_e6 NOT NULL AND answered_ms IS NULL AND withdrawn_ms IS NULL;
END;

-- One row for each door. The server brings the table into line with the service's own list, or its graph, whenever it starts.
CREATE TABLE hospitals (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  latitude_e6 INTEGER NOT NULL,
  longitude_e6 INTEGER NOT NULL,
  takes_emergencies INTEGER NOT NULL,
  is_own INTEGER NOT NULL,
  is_receiving INTEGER NOT NULL DEFAULT 1,
  note TEXT NOT NULL DEFAULT '',
  changed_ms INTEGER,
  changed_by TEXT
) STRICT;

-- The hospital that the crew chose. Its name is copied, since the list can change.
ALTER TABLE assignments ADD COLUMN hospital_id INTEGER;
ALTER TABLE assignments ADD COLUMN hospital_name TEXT;
ALTER TABLE assignments ADD COLUMN hospital_latitude_e6 INTEGER;
ALTER TABLE assignments ADD COLUMN hospital_longitude_e6 INTEGER;
ALTER TABLE assignments ADD COLUMN at_hospital_ms INTEGER;

-- Stand-downs from jobs that a unit has and the server does not, such as those sent after a backup that has been restored.
CREATE TABLE unknown_stand_downs (
  unit_id INTEGER NOT NULL REFERENCES units,
  job_id INTEGER NOT NULL,
  PRIMARY KEY (unit_id, job_id)
) STRICT, WITHOUT ROWID;

-- `state` now has either the 45 bytes of version 1 of the messages, or the longer fields of version 2.
ALTER TABLE contacts ADD COLUMN must_seal INTEGER NOT NULL DEFAULT 0; -- its present key has been used to encrypt
ALTER TABLE contacts ADD COLUMN no_fix_since_ms INTEGER;

-- The far end of a closure that is a stretch of road.
ALTER TABLE closures ADD COLUMN end_latitude_e6 INTEGER;
ALTER TABLE closures ADD COLUMN end_longitude_e6 INTEGER;

-- The number by which units know a publication. New ones are random, so that a restore repeats none.
ALTER TABLE publications ADD COLUMN offer INTEGER NOT NULL DEFAULT 0;
UPDATE publications SET offer = id;

-- Events: every change, in order, for the clients of /api/v1/events. Triggers publish them, so no writer can forget to. A row
-- names its subjects and copies nothing from them. No trigger may be on `positions` or `contacts`, which every report writes.
ALTER TABLE dispatch_log ADD COLUMN unit_id INTEGER REFERENCES units;

CREATE TABLE events (
  number INTEGER PRIMARY KEY,
  tag INTEGER NOT NULL DEFAULT (random() & 0x7FFFFFFF),
  time_ms INTEGER NOT NULL DEFAULT (CAST(unixepoch('subsec') * 1000 AS INTEGER)),
  type TEXT NOT NULL,
  change TEXT NOT NULL,
  incident_id INTEGER,
  assignment_id INTEGER,
  unit_id INTEGER,
  closure_id INTEGER,
  emergency_id INTEGER,
  message_id INTEGER,
  hospital_id INTEGER,
  log_id INTEGER
) STRICT;
INSERT INTO events (number, type, change) VALUES (0, 'ready', 'connected');

CREATE TRIGGER prune_events AFTER INSERT ON events WHEN NEW.number % 1000 = 0 BEGIN
  DELETE FROM events WHERE number < NEW.number - 1000000;
END;

CREATE TRIGGER publish_restore AFTER UPDATE OF restored_ms ON settings BEGIN
  INSERT INTO events (type, change) VALUES ('reset', 'restored');
END;

CREATE TRIGGER publish_log AFTER INSERT ON dispatch_log BEGIN
  INSERT INTO events (type, change, incident_id, unit_id, closure_id, log_id)
  VALUES ('log', 'added', NEW.incident_id, NEW.unit_id, NEW.closure_id, NEW.id);
END;

CREATE TRIGGER publish_incident AFTER INSERT ON incidents BEGIN
  INSERT INTO events (type, change, incident_id) VALUES ('incident', 'raised', NEW.id);
END;

-- Clients are not shown an incident's door.
CREATE TRIGGER publish_incident_change AFTER UPDATE ON incidents
WHEN (OLD.door_latitude_e6, OLD.door_longitude_e6) IS (NEW.door_latitude_e6, NEW.door_longitude_e6)
  OR OLD.revision <> NEW.revision BEGIN
  INSERT INTO events (type, incident_id, change) VALUES ('incident', NEW.id, CASE
    WHEN OLD.closed_ms IS NULL AND NEW.closed_ms NOT NULL THEN 'closed'
    WHEN OLD.erased_ms IS NULL AND NEW.erased_ms NOT NULL THEN 'erased'
    ELSE 'changed' END);
END;

CREATE TRIGGER publish_assignment AFTER INSERT ON assignments BEGIN
  INSERT INTO events (type, change, incident_id, assignment_id, unit_id)
  VALUES ('assignment', 'sent', NEW.incident_id, NEW.id, NEW.unit_id);
END;

-- Null is for what is no news: the ETA that is kept for calibration, and the rest of a press that has just been published.
CREATE TRIGGER publish_assignment_change AFTER UPDATE ON assignments BEGIN
  INSERT INTO events (type, change, incident_id, assignment_id, unit_id)
  SELECT 'assignment', change, NEW.incident_id, NEW.id, NEW.unit_id FROM (SELECT CASE
    WHEN OLD.diverted_to IS NULL AND NEW.diverted_to NOT NULL THEN 'diverted'
    WHEN OLD.cancelled_ms IS NULL AND NEW.cancelled_ms NOT NULL THEN 'cancelled'
    WHEN OLD.clear_ms IS NULL AND NEW.clear_ms NOT NULL
      THEN iif(coalesce(NEW.accepted_ms, NEW.mobile_ms, NEW.at_scene_ms, NEW.cancelled_ms) IS NULL, 'declined', 'clear')
    WHEN OLD.at_hospital_ms IS NULL AND NEW.at_hospital_ms NOT NULL THEN 'atHospital'
    WHEN OLD.to_hospital_ms IS NULL AND NEW.to_hospital_ms NOT NULL THEN 'toHospital'
    WHEN OLD.at_scene_ms IS NULL AND NEW.at_scene_ms NOT NULL THEN 'atScene'
    WHEN OLD.mobile_ms IS NULL AND NEW.mobile_ms NOT NULL THEN 'mobile'
    WHEN OLD.accepted_ms IS NULL AND NEW.accepted_ms NOT NULL THEN 'accepted'
    WHEN OLD.delivered_ms IS NULL AND NEW.delivered_ms NOT NULL THEN 'delivered'
    WHEN OLD.read_revision IS NOT NEW.read_revision THEN 'notesRead'
    WHEN OLD.eta_seconds IS NOT NEW.eta_seconds THEN NULL
    WHEN (NEW.reported_status > coalesce(OLD.reported_status, -1)
        OR (OLD.scene_latitude_e6 IS NULL AND NEW.scene_latitude_e6 NOT NULL))
      AND (SELECT assignment_id IS NEW.id AND change <> 'changed' FROM events ORDER BY number DESC LIMIT 1) THEN NULL
    ELSE 'changed' END change)
  WHERE change NOT NULL;
END;

CREATE TRIGGER publish_closure AFTER INSERT ON closures BEGIN
  INSERT INTO events (type, change, closure_id) VALUES ('closure', 'reported', NEW.id);
END;

CREATE TRIGGER publish_closure_change AFTER UPDATE ON closures BEGIN
  INSERT INTO events (type, change, closure_id) VALUES ('closure', 'changed', NEW.id);
END;

CREATE TRIGGER publish_unit AFTER INSERT ON units BEGIN
  INSERT INTO events (type, change, unit_id) VALUES ('unit', 'enrolled', NEW.id);
END;

CREATE TRIGGER publish_unit_change AFTER UPDATE ON units BEGIN
  INSERT INTO events (type, unit_id, change)
  VALUES ('unit', NEW.id, iif(OLD.key IS NEW.key, 'changed', iif(NEW.key IS NULL, 'revoked', 'enrolled')));
END;

-- A crew's presses on a dispatched job are published as changes to its assignment.
CREATE TRIGGER publish_own_trip AFTER INSERT ON status_changes
WHEN NOT EXISTS (SELECT 1 FROM assignments WHERE id = NEW.job_id) BEGIN
  INSERT INTO events (type, change, unit_id) VALUES ('unit', 'status', NEW.unit_id);
END;

CREATE TRIGGER publish_availability AFTER INSERT ON availabilities BEGIN
  INSERT INTO events (type, change, unit_id) VALUES ('unit', 'availability', NEW.unit_id);
END;

CREATE TRIGGER publish_availability_change AFTER UPDATE ON availabilities WHEN OLD.availability <> NEW.availability BEGIN
  INSERT INTO events (type, change, unit_id) VALUES ('unit', 'availability', NEW.unit_id);
END;

CREATE TRIGGER publish_emergency AFTER INSERT ON emergencies BEGIN
  INSERT INTO events (type, change, emergency_id, unit_id) VALUES ('emergency', 'raised', NEW.id, NEW.unit_id);
END;

CREATE TRIGGER publish_emergency_change AFTER UPDATE OF taken_ms ON emergencies BEGIN
  INSERT INTO events (type, change, emergency_id, unit_id) VALUES ('emergency', 'taken', NEW.id, NEW.unit_id);
END;

CREATE TRIGGER publish_message AFTER INSERT ON messages BEGIN
  INSERT INTO events (type, change, message_id, unit_id) VALUES ('message', 'sent', NEW.id, NEW.unit_id);
END;

CREATE TRIGGER publish_message_change AFTER UPDATE ON messages BEGIN
  INSERT INTO events (type, message_id, unit_id, change) VALUES ('message', NEW.id, NEW.unit_id, CASE
    WHEN OLD.erased_ms IS NOT NEW.erased_ms THEN 'erased'
    WHEN OLD.answered_ms IS NOT NEW.answered_ms THEN 'answered'
    WHEN OLD.withdrawn_ms IS NOT NEW.withdrawn_ms THEN 'withdrawn'
    ELSE 'delivered' END);
END;

CREATE TRIGGER publish_hospital AFTER INSERT ON hospitals BEGIN
  INSERT INTO events (type, change, hospital_id) VALUES ('hospital', 'listed', NEW.id);
END;

CREATE TRIGGER publish_hospital_change AFTER UPDATE ON hospitals BEGIN
  INSERT INTO events (type, change, hospital_id) VALUES ('hospital', 'changed', NEW.id);
END;

CREATE TRIGGER publish_hospital_removal AFTER DELETE ON hospitals BEGIN
  INSERT INTO events (type, change) VALUES ('hospital', 'removed');
END;
