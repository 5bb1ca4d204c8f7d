// Loads a file of edges into Kuzu, and prints a query's count and its best time in seconds.
const fs = require("node:fs");

const [library, edges, query, tries] = process.argv.slice(2);
const kuzu = require(library);

async function main() {
  const lines = fs.readFileSync(edges, "utf8").trim().split("\n");
  const vertices = `${edges}.vertices.csv`;
  fs.writeFileSync(vertices, [...new Set(lines.flatMap((line) => line.split(",", 2)))].join("\n"));
  const connection = new kuzu.Connection(new kuzu.Database(":memory:"));
  await connection.query(`
    CREATE NODE TABLE V(id INT64, PRIMARY KEY (id));
    CREATE REL TABLE E(FROM V TO V, time INT64);
    COPY V FROM ${JSON.stringify(vertices)} (HEADER = false);
    COPY E FROM ${JSON.stringify(edges)} (HEADER = false);`);
  let best = Infinity;
  let count;
  // A query that takes over a second is tried once.
  for (let i = 0; i <= Number(tries) && (i === 0 || best < 1); i++) {
    const start = performance.now();
    [{ n: count }] = await (await connection.query(query)).getAll();
    best = Math.min(best, (performance.now() - start) / 1000);
  }
  fs.writeSync(1, `${count} ${best}\n`);
  process.exit(0);
}

main();
