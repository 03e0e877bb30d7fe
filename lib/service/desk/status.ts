import { countOverrides } from "@/lib/store/decisions/overrides.ts";
import type { Backlog } from "@/lib/store/decisions/paging.ts";
import { reportBacklog } from "@/lib/store/decisions/reports.ts";
import { countTestMarks } from "@/lib/store/decisions/test_marks.ts";
import { withheldBacklog } from "@/lib/store/decisions/withheld.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

export interface DeskStatus {
  appeals: Backlog;
  reports: Backlog;
  quarantine: Backlog;
  pins: number;
  testMarks: number;
}

export function openAppeals(db: Database): Backlog {
  return reportBacklog(db, { state: "open", kind: "appeal" });
}

export function openReports(db: Database): Backlog {
  return reportBacklog(db, { state: "open", kind: "report" });
}

export function readDeskStatus(db: Database): DeskStatus {
  return {
    appeals: openAppeals(db),
    reports: openReports(db),
    quarantine: withheldBacklog(db, { state: "quarantine" }),
    pins: countOverrides(db, Date.now()),
    testMarks: countTestMarks(db),
  };
}
