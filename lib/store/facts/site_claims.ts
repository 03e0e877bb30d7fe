/** The name and website that each account gives as its own, so that a copy of a proved one can be told. */
import type { Database } from "@/lib/store/sqlite/database.ts";

export interface SiteClaim {
  host: string;
  /** Host and path. */
  page: string;
  nameKey: string;
  /** The host or the page, if the account has proved it. */
  proved: string | null;
}

/**
 * SQL for a row of `subjects`. Its `proof` is the standing decision's, which the gate can freeze, so the public is
 * told of it only while the account still has one.
 */
export const HAS_PROOF =
  "(proof IS NOT NULL AND EXISTS (SELECT 1 FROM site_claims WHERE site_claims.did = subjects.did AND proved IS NOT NULL))";

export function readSiteClaim(db: Database, did: string): SiteClaim | undefined {
  const row = db.get<SiteClaim>(
    "SELECT host, page, name_key AS nameKey, proved FROM site_claims WHERE did = ?",
    did,
  );
  return row && { ...row };
}

/** Returns the other accounts for which this changes whether they imitate one. */
export function setSiteClaim(db: Database, did: string, claim: SiteClaim | undefined): string[] {
  const before = readSiteClaim(db, did);
  if (JSON.stringify(before) === JSON.stringify(claim)) return [];
  if (!claim) db.run("DELETE FROM site_claims WHERE did = ?", did);
  else {db.run(
      "INSERT OR REPLACE INTO site_claims VALUES (?, ?, ?, ?, ?)",
      did,
      claim.host,
      claim.page,
      claim.nameKey,
      claim.proved,
    );}
  return [before, claim].flatMap((each) =>
    each?.proved
      ? db.column<string>(
        "SELECT did FROM site_claims WHERE host = ? AND name_key = ? AND proved IS NULL AND did <> ?",
        each.host,
        each.nameKey,
        did,
      )
      : []
  );
}

export function isProvedByAnother(db: Database, did: string, { host, page, nameKey }: SiteClaim): boolean {
  const sql =
    "SELECT 1 FROM site_claims WHERE host = ?1 AND name_key = ?2 AND proved IN (?1, ?3) AND did <> ?4 LIMIT 1";
  return nameKey !== "" && db.get(sql, host, nameKey, page, did) !== undefined;
}

const IMITATIONS = `FROM site_claims AS original CROSS JOIN site_claims AS copy USING (host, name_key)
  WHERE original.proved IS NOT NULL AND original.proved IN (copy.host, copy.page) AND copy.proved IS NULL AND name_key <> ''`;

export function countImitations(db: Database): number {
  return db.value(`SELECT count(DISTINCT copy.did) ${IMITATIONS}`) ?? 0;
}

/** Each account with no proof that uses the name and website of one that has it. */
export function listImitations(
  db: Database,
  { limit, offset = 0 }: { limit: number; offset?: number },
): { did: string; original: string; site: string }[] {
  return db.all(
    `SELECT copy.did, min(original.did) AS original, original.proved AS site ${IMITATIONS}
     GROUP BY copy.did ORDER BY copy.did LIMIT ? OFFSET ?`,
    limit,
    offset,
  );
}
