CREATE TABLE account (customer text PRIMARY KEY, balance numeric NOT NULL);
CREATE TABLE loan (
    id       int PRIMARY KEY,
    customer text NOT NULL REFERENCES account,
    amount   numeric NOT NULL,
    status   text NOT NULL
);
CREATE INDEX ON loan (customer);

INSERT INTO account VALUES ('applicant', 3000), ('neighbour', 9000);
INSERT INTO loan VALUES (1, 'applicant', 20000, 'pre-qualified');
