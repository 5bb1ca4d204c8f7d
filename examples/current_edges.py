"""Keeps a SQLite table of a graph's current edges, from its state topic of one partition.

    python3 current_edges.py BROKERS TOPIC DATABASE [KCAT FLAG]...

It reads through kcat, whose flag -e stops at the topic's end. Each seal is one SQLite transaction, which also stores
the offset to go on from. So readers see only whole snapshots, and a restart neither loses nor repeats a record.
"""

import json
import sqlite3
import subprocess
import sys
from typing import Any

SCHEMA = """
CREATE TABLE IF NOT EXISTS edges (
    src TEXT, dst TEXT, label TEXT, weight REAL, properties TEXT, PRIMARY KEY (src, dst, label));
CREATE TABLE IF NOT EXISTS position (topic TEXT PRIMARY KEY, as_of, next_offset INTEGER);
"""


def apply(db: sqlite3.Connection, record: dict[str, Any]) -> None:
    src = record["vertex"]
    db.executemany(
        "DELETE FROM edges WHERE src = ? AND dst = ? AND label = ?",
        [(src, edge["dst"], edge["label"]) for edge in record["removed"]])
    db.executemany(
        "REPLACE INTO edges VALUES (?, ?, ?, ?, ?)",
        [(src, edge["dst"], edge["label"], edge["weight"], json.dumps(edge["properties"])) for edge in record["put"]])


def follow(brokers: str, topic: str, database: str, *flags: str) -> int:
    db = sqlite3.connect(database)
    db.executescript(SCHEMA)
    (start,) = db.execute("SELECT coalesce(max(next_offset), 0) FROM position WHERE topic = ?", [topic]).fetchone()
    command = ["kcat", "-C", "-q", "-u", "-b", brokers, "-t", topic, "-p", "0", "-o", str(start), "-f", "%o %s\n",
               "-X", "isolation.level=read_committed", "-X", "auto.offset.reset=error", *flags]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as kcat:
        for line in kcat.stdout or ():
            offset, text = line.split(b" ", 1)
            record = json.loads(text)
            if record["type"] == "vertex":
                apply(db, record)
            elif record["type"] == "reset":
                db.execute("DELETE FROM edges")
            elif record["type"] == "seal":
                db.execute("REPLACE INTO position VALUES (?, ?, ?)", [topic, record["as_of"], int(offset) + 1])
                db.commit()
    return kcat.returncode


if __name__ == "__main__":
    sys.exit(follow(*sys.argv[1:]) if len(sys.argv) > 3 else __doc__)
