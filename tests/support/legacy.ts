import { encode } from "@atcute/cbor";
import { Secp256k1Keypair } from "@atproto/crypto";
import { Database } from "@/lib/store/sqlite/database.ts";
import { LABELER_DID, SIGNING_KEY } from "./records.ts";

/** Writes a label database in @skyware/labeler's format. Each row is `[id, uri, value]`; `-value` negates. */
export async function writeLegacyLabels(path, rows, src = LABELER_DID) {
  using db = new Database(path);
  db.exec(`PRAGMA journal_mode = WAL; CREATE TABLE IF NOT EXISTS labels (id INTEGER PRIMARY KEY AUTOINCREMENT,
    src TEXT NOT NULL, uri TEXT NOT NULL, cid TEXT, val TEXT NOT NULL, neg BOOLEAN DEFAULT FALSE,
    cts DATETIME NOT NULL, exp DATETIME, sig BLOB)`);
  const key = await Secp256k1Keypair.import(SIGNING_KEY);
  const labels = [];
  for (const [id, uri, value] of rows) {
    const label = {
      ver: 1,
      src,
      uri,
      val: value.replace(/^-/, ""),
      neg: value[0] === "-",
      cts: new Date(17e11 + id).toISOString(),
    };
    const sig = await key.sign(encode(label));
    db.run(
      "INSERT INTO labels VALUES (?, ?, ?, NULL, ?, ?, ?, NULL, ?)",
      id,
      src,
      uri,
      label.val,
      Number(label.neg),
      label.cts,
      sig,
    );
    labels.push({ ...label, sig });
  }
  return labels;
}

/** Writes tables with just the columns that their rows have, as an older schema would. */
export function writeLegacyTables(path, tables) {
  using db = new Database(path);
  for (const [table, rows] of Object.entries(tables)) {
    const columns = Object.keys(rows[0]);
    db.exec(`CREATE TABLE ${table} (${columns})`);
    for (const row of rows) {
      db.run(`INSERT INTO ${table} VALUES (${columns.map(() => "?")})`, ...Object.values(row));
    }
  }
}
