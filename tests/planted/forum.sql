-- A forum with tenants, named as Rails names things, and with no foreign key. Each line that begins with "rule" is
-- true of its application. Whatever else holds in its data is a decoy, and later() does what breaks those.
--
-- rule reference users.organization_id organizations
-- rule reference boards.organization_id organizations
-- rule reference boards.last_topic_id topics
-- rule reference topics.board_id boards
-- rule reference topics.author_id users
-- rule reference topics.organization_id organizations
-- rule reference topics.accepted_reply_id replies
-- rule reference replies.topic_id topics
-- rule reference replies.user_id users
-- rule reference replies.parent_id replies
-- rule reference votes.reply_id replies
-- rule reference votes.user_id users
-- rule reference reactions.target_id topics
-- rule reference reactions.target_id replies
-- rule reference email_addresses.user_id users
-- rule counter boards.topics_count topics
-- rule counter topics.replies_count replies
-- rule counter replies.score votes
-- rule counter topics.reactions_count reactions
-- rule counter users.open_topics topics
-- rule latest topics.last_replied_at replies
-- rule latest boards.last_topic_id topics
-- rule agreement topics.organization_id boards
-- rule agreement topics.organization_id users
-- rule agreement topics.id replies
-- rule agreement replies.topic_id replies
-- rule agreement replies.topic_id topics
-- rule agreement boards.organization_id topics
-- rule agreement boards.id topics
-- rule unique users.username
-- rule unique topics.slug
-- rule unique email_addresses.is_primary
-- rule row topics.closed_at

CREATE TABLE organizations (id bigint PRIMARY KEY, name text NOT NULL, seat_limit int NOT NULL);
CREATE TABLE users (id bigint PRIMARY KEY, organization_id bigint NOT NULL, username text NOT NULL, first_name text NOT NULL,
                    external_user_id bigint, sign_in_count int NOT NULL, open_topics int NOT NULL DEFAULT 0, created_at timestamptz NOT NULL);
CREATE TABLE email_addresses (id bigint PRIMARY KEY, user_id bigint NOT NULL, address text NOT NULL, is_primary boolean NOT NULL, is_verified boolean NOT NULL);
CREATE TABLE boards (id bigint PRIMARY KEY, organization_id bigint NOT NULL, position int NOT NULL, topics_count int NOT NULL DEFAULT 0, last_topic_id bigint);
CREATE TABLE topics (id bigint PRIMARY KEY, board_id bigint NOT NULL, organization_id bigint NOT NULL, author_id bigint NOT NULL, slug text NOT NULL,
                     state text NOT NULL, closed_at timestamptz, views int NOT NULL, rating int, accepted_reply_id bigint,
                     replies_count int NOT NULL DEFAULT 0, reactions_count int, last_replied_at timestamptz, created_at timestamptz NOT NULL);
CREATE TABLE replies (id bigint PRIMARY KEY, topic_id bigint NOT NULL, user_id bigint NOT NULL, parent_id bigint, body text NOT NULL,
                      score int NOT NULL DEFAULT 0, created_at timestamptz NOT NULL, deleted_at timestamptz);
CREATE TABLE votes (id bigint PRIMARY KEY, reply_id bigint NOT NULL, user_id bigint NOT NULL, direction text NOT NULL);
CREATE TABLE reactions (id bigint PRIMARY KEY, target_type text NOT NULL, target_id bigint NOT NULL, emoji_number int NOT NULL);
CREATE TABLE ratings (id bigint PRIMARY KEY, stars int NOT NULL);

-- A number below the bound that depends only on n and the salt.
CREATE FUNCTION pick(n bigint, salt int, bound bigint) RETURNS bigint LANGUAGE sql IMMUTABLE RETURN abs(hashint8extended(n, salt)) % bound;

CREATE PROCEDURE grow(first int, last int) LANGUAGE sql AS $$
    INSERT INTO topics (id, board_id, organization_id, author_id, slug, state, views, rating, created_at)
    SELECT n, board, 1 + board % 6, 6 * pick(n, 2, 100) + board % 6 + 6, 'topic-' || md5(n::text), (ARRAY['open', 'open', 'closed', 'draft'])[1 + pick(n, 3, 4)],
           pick(n, 4, 12), 1 + pick(n, 5, 5), timestamptz '2024-01-01' + n * interval '1 hour'
    FROM generate_series(first, last) n, LATERAL (SELECT 1 + pick(n, 1, 60)) b(board);
    UPDATE topics SET closed_at = created_at + interval '9 days' WHERE state = 'closed';
    INSERT INTO replies (id, topic_id, user_id, parent_id, body, created_at, deleted_at)
    SELECT 8 * t.id + k, t.id, 6 * pick(8 * t.id + k, 6, 100) + t.organization_id + 5, CASE WHEN k > 2 THEN 8 * t.id + 1 END, 'SECRET ' || md5(t.id || '.' || k),
           t.created_at + pick(8 * t.id + k, 7, 9000) * interval '1 minute', CASE WHEN pick(8 * t.id + k, 8, 9) = 0 THEN timestamptz '2025-01-01' END
    FROM topics t, generate_series(1, pick(t.id, 9, 7)) k WHERE t.id >= first;
    UPDATE topics SET accepted_reply_id = 8 * id + 2 WHERE id % 3 = 0 AND 8 * id + 2 IN (SELECT id FROM replies);
    INSERT INTO votes SELECT 8 * r.id + k, r.id, 6 + pick(8 * r.id + k, 10, 600), CASE pick(8 * r.id + k, 11, 5) WHEN 0 THEN 'down' ELSE 'up' END
    FROM replies r, generate_series(1, pick(r.id, 12, 4)) k WHERE r.topic_id >= first;
    INSERT INTO reactions SELECT 8 * id + k, 'Topic', id, pick(id + k, 13, 30) FROM topics, generate_series(1, pick(id, 14, 3)) k WHERE id >= first
    UNION ALL SELECT -id, 'Reply', id, pick(id, 13, 30) FROM replies WHERE topic_id >= first AND id % 4 = 0;

    UPDATE boards b SET (topics_count, last_topic_id) = (SELECT count(*), max(id) FROM topics WHERE board_id = b.id);
    UPDATE users u SET open_topics = c.n FROM (SELECT author_id, count(*) AS n FROM topics WHERE state = 'open' GROUP BY 1) c WHERE c.author_id = u.id;
    UPDATE topics t SET replies_count = c.n, last_replied_at = c.at
    FROM (SELECT topic_id, count(*) FILTER (WHERE deleted_at IS NULL) AS n, max(created_at) AS at FROM replies GROUP BY 1) c WHERE c.topic_id = t.id;
    UPDATE topics t SET reactions_count = c.n FROM (SELECT target_id, count(*) AS n FROM reactions WHERE target_type = 'Topic' GROUP BY 1) c WHERE c.target_id = t.id;
    UPDATE replies r SET score = c.n FROM (SELECT reply_id, sum(CASE direction WHEN 'up' THEN 1 ELSE -1 END) AS n FROM votes GROUP BY 1) c WHERE c.reply_id = r.id;
$$;

CREATE PROCEDURE later() LANGUAGE sql AS $$
    UPDATE organizations SET seat_limit = seat_limit + 50;
    UPDATE users SET external_user_id = external_user_id + 5000, first_name = 'Same' WHERE id % 10 = 0;
    UPDATE email_addresses SET is_verified = true;
    DELETE FROM ratings WHERE id < 4;
    CALL grow(1501, 2000);
$$;

INSERT INTO organizations SELECT n, 'Organization ' || n, 100 FROM generate_series(1, 6) n;
INSERT INTO users SELECT n, 1 + n % 6, 'user' || n, 'Name' || n, 6 + pick(n, 20, 600), pick(n, 21, 5), 0, timestamptz '2023-01-01' + n * interval '1 hour'
FROM generate_series(6, 605) n;
INSERT INTO email_addresses SELECT 4 * id + k, id, id || '.' || k || '@example.com', k = 1, k < 3 FROM users, generate_series(1, 1 + pick(id, 22, 3)) k;
INSERT INTO boards SELECT n, 1 + n % 6, pick(n, 23, 10) FROM generate_series(1, 60) n;
INSERT INTO ratings SELECT n, 1 + n % 5 FROM generate_series(1, 500) n;
CALL grow(1, 1500);

-- What is broken now.
UPDATE topics SET replies_count = replies_count + 1 WHERE id % 125 = 0;
INSERT INTO votes SELECT -n, 900000 + n, 6, 'up' FROM generate_series(1, 40) n;
