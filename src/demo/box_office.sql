CREATE TABLE shows   (id int PRIMARY KEY, title text NOT NULL, seats int NOT NULL, tickets_sold int NOT NULL);
CREATE TABLE tickets (id serial PRIMARY KEY, show_id int NOT NULL REFERENCES shows, buyer text NOT NULL);
CREATE INDEX ON tickets (show_id);

-- Hamlet has one seat left.
INSERT INTO shows VALUES (1, 'Hamlet', 20, 19);
INSERT INTO shows SELECT n, 'The Tempest, night ' || n - 1, 50, n * 17 % 43 FROM generate_series(2, 60) n;
INSERT INTO tickets (show_id, buyer) SELECT id, 'the box office' FROM shows, generate_series(1, tickets_sold);
