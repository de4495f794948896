CREATE TABLE room (
    id       int PRIMARY KEY,
    hotel_id int NOT NULL,
    kind     text NOT NULL,
    price    numeric NOT NULL,
    guest    text
);
CREATE INDEX ON room (hotel_id);

INSERT INTO room VALUES (1, 234, 'seaview', 28), (2, 234, 'seaview', 45), (3, 234, 'yard', 15), (4, 500, 'seaview', 25);
