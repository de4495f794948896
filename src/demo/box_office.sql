CREATE TABLE shows   (id int PRIMARY KEY, title text NOT NULL, seats int NOT NULL);
CREATE TABLE tickets (id serial PRIMARY KEY, show_id int NOT NULL REFERENCES shows, buyer text NOT NULL);
CREATE INDEX ON tickets (show_id);

INSERT INTO shows VALUES (1, 'Hamlet', 20), (2, 'The Tempest', 50);
