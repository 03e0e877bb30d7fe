// Runs under Node: times createLabel, or serves the database. Arguments: file, DID, key, labels to create.
import process from "node:process";
import { LabelerServer } from "@skyware/labeler";

const [dbPath, did, signingKey, count] = process.argv.slice(2);
const server = new LabelerServer({ did, signingKey, dbPath });

if (Number(count) > 0) {
  const create = async (from, to) => {
    for (let n = from; n < to; n++) await server.createLabel({ uri: `did:example:${n}`, val: "standard" });
  };
  await create(-200, 0);
  const start = performance.now();
  await create(0, Number(count));
  console.log(count / (performance.now() - start) * 1000);
  process.exit(0);
}
server.start({ port: 0, host: "127.0.0.1" }, (error, address) => console.log(error ?? address));
