/** The name and website that each account gives as its own, so that a copy of a proved one can be told. */
import type { Database } from "@/lib/store/sqlite/database.ts";
import { accountIdOf, OF_ACCOUNT } from "./accounts.ts";

export interface SiteClaim {
  host: string;
  /** Host, port, path and query. */
  page: string;
  nameKey: string;
  /** The host or the page, if the account has proved it. */
  proved: string | null;
}

/**
 * SQL for a row of `subjects`. Its `proof` is the standing decision's, which the gate can freeze, so the public is
 * told of it only while the account still has one.
 */
export const HAS_PROOF = `(proof IS NOT NULL AND EXISTS (
  SELECT 1 FROM accounts JOIN site_claims USING (account_id) WHERE accounts.did = subjects.did AND proved IS NOT NULL))`;

const CLAIMS = "site_claims CROSS JOIN accounts USING (account_id)";

/** SQL: a proved site covers the pages below it, and a proved host its ports and subdomains too. */
function covers(proved: string, copy: { host: string; page: string }): string {
  return `(substr(${copy.page} || '/', 1, length(${proved}) + 1)
      IN (${proved} || '/', ${proved} || '?', ${proved} || '&', ${proved} || ':')
    OR substr(${copy.host}, -length(${proved}) - 1) = '.' || ${proved})`;
}

export function readSiteClaim(db: Database, did: string): SiteClaim | undefined {
  const row = db.get<SiteClaim>(
    `SELECT host, page, name_key AS nameKey, proved FROM site_claims WHERE ${OF_ACCOUNT}`,
    did,
  );
  return row && { ...row };
}

/** Returns the other accounts for which this changes whether they imitate one. */
export function setSiteClaim(db: Database, did: string, claim: SiteClaim | undefined): string[] {
  const before = readSiteClaim(db, did);
  if (JSON.stringify(before) === JSON.stringify(claim)) return [];
  if (claim) {
    const { host, page, nameKey, proved } = claim;
    db.run(
      "INSERT OR REPLACE INTO site_claims VALUES (?, ?, ?, ?, ?)",
      accountIdOf(db, did),
      host,
      page,
      nameKey,
      proved,
    );
  } else db.run(`DELETE FROM site_claims WHERE ${OF_ACCOUNT}`, did);
  return [before, claim].flatMap((each) =>
    each?.proved
      ? db.column<string>(
        `SELECT did FROM ${CLAIMS} WHERE name_key = ?2 AND proved IS NULL AND did <> ?3
         AND ${covers("?1", { host: "host", page: "page" })}`,
        each.proved,
        each.nameKey,
        did,
      )
      : []
  );
}

const PROVED_BY_ANOTHER = `SELECT 1 FROM ${CLAIMS} WHERE name_key = ?2 AND proved IS NOT NULL AND did <> ?4
  AND ${covers("proved", { host: "?1", page: "?3" })} LIMIT 1`;

export function isProvedByAnother(db: Database, did: string, { host, page, nameKey }: SiteClaim): boolean {
  return nameKey !== "" && db.get(PROVED_BY_ANOTHER, host, nameKey, page, did) !== undefined;
}

const IMITATIONS = `FROM site_claims AS original CROSS JOIN site_claims AS copy USING (name_key)
  WHERE original.proved IS NOT NULL AND copy.proved IS NULL AND name_key <> ''
  AND ${covers("original.proved", { host: "copy.host", page: "copy.page" })}`;

export function countImitations(db: Database): number {
  return db.value(`SELECT count(DISTINCT copy.account_id) ${IMITATIONS}`) ?? 0;
}

/** Each account with no proof that uses the name and website of one that has it. */
export function listImitations(
  db: Database,
  { limit, offset = 0 }: { limit: number; offset?: number },
): { did: string; original: string; site: string }[] {
  const didOf = (claim: string): string =>
    `(SELECT did FROM accounts WHERE account_id = ${claim}.account_id)`;
  return db.all(
    `SELECT ${didOf("copy")} AS did, min(${
      didOf("original")
    }) AS original, original.proved AS site ${IMITATIONS}
     GROUP BY copy.account_id ORDER BY 1 LIMIT ? OFFSET ?`,
    limit,
    offset,
  );
}
