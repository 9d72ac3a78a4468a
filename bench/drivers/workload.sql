-- Tables, indices, triggers, views, joins, sorting, windows, JSON, savepoints and the shell's modes.
-- The script that runs this one first makes a table `size` with the number of rows.
PRAGMA foreign_keys = ON;
CREATE TABLE author(id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE COLLATE NOCASE);
CREATE TABLE book(
  id INTEGER PRIMARY KEY,
  author INTEGER REFERENCES author ON DELETE CASCADE,
  title TEXT,
  price REAL CHECK (price >= 0),
  cover BLOB,
  cents AS (CAST(price * 100 AS INTEGER)));
CREATE TABLE change(book, old, new, PRIMARY KEY (book, new)) WITHOUT ROWID;
CREATE TRIGGER repriced AFTER UPDATE OF price ON book BEGIN
  INSERT INTO change VALUES (new.id, old.price, new.price) ON CONFLICT DO UPDATE SET old = 0;
END;
CREATE VIEW shelf AS SELECT name, title, price FROM author JOIN book ON book.author = author.id;

BEGIN;
WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 50)
INSERT INTO author SELECT i, printf('Author %03d', i * 37 % 101) FROM n;
INSERT INTO book(author, title, price, cover)
SELECT 1 + value % 50, 'Title ' || hex(value * 7919 % 10007), value * 13 % 400 / 8.0,
       zeroblob(iif(value % 97, 20, 6000))
FROM generate_series(1, (SELECT rows FROM size));
COMMIT;
CREATE INDEX by_author ON book(author, price DESC);
CREATE INDEX by_title ON book(lower(title)) WHERE price > 10;
ANALYZE;

SELECT name, count(*), round(avg(price), 2), max(title) FROM shelf
GROUP BY name HAVING sum(price) > 20 ORDER BY 3 DESC, 1 LIMIT 5;
SELECT id, rank() OVER w, sum(price) OVER w FROM book
WINDOW w AS (PARTITION BY author ORDER BY price, id) ORDER BY 3 DESC, 1 LIMIT 5;
SELECT count(DISTINCT title) FROM book AS b
WHERE title LIKE '%33%' OR EXISTS (SELECT 1 FROM book WHERE author = b.author AND price > b.price);
SELECT author FROM book WHERE price < 2 INTERSECT SELECT id FROM author WHERE name GLOB '*[1-5]'
ORDER BY 1 LIMIT 3;
SELECT key, value FROM json_each((SELECT json_group_object(name, id) FROM author WHERE id < 4));
SELECT date('2020-02-28', '+' || id || ' days'), replace(upper(name), 'A', 'a') FROM author LIMIT 2;

SAVEPOINT sale;
UPDATE book SET price = price / 2 WHERE author IN (SELECT id FROM author WHERE id % 3 = 0);
SELECT count(*), total(old - new) FROM change;
ROLLBACK TO sale;
RELEASE sale;
DELETE FROM author WHERE id > 45;
ALTER TABLE author RENAME COLUMN name TO full_name;
VACUUM;
PRAGMA integrity_check;

.mode box
SELECT * FROM shelf ORDER BY title, price LIMIT 3;
.mode json
SELECT a.id, count(b.id) FROM author AS a LEFT JOIN book AS b ON b.cents = a.id * 50
GROUP BY 1 LIMIT 3;
.mode list
EXPLAIN QUERY PLAN SELECT * FROM shelf WHERE price > 40;
.schema
.dump author
