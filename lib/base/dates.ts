const ISO_DATE =
  /^(\d{4})(?:-(\d\d)(?:-(\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,20})?)?)(Z|[+-]\d\d:?\d\d)?)?)?)?$/i;

/**
 * Reads an ISO 8601 date, from a bare year to a full datetime. `Date.parse` alone would make a verdict
 * depend on the machine's time zone, and takes "February 30" and "test 1" for dates.
 */
export function readDate(text: string): number | undefined {
  const [, year, month = "01", day = "01", time = "00:00", zone = "Z"] = ISO_DATE.exec(text) ?? [];
  if (year === undefined) return undefined;
  const date = `${year}-${month}-${day}`;
  const moment = Date.parse(`${date}T${time}${zone.toUpperCase()}`);
  if (Number.isNaN(moment)) return undefined;
  return day <= "28" || new Date(`${date}T00:00Z`).getUTCDate() === Number(day) ? moment : undefined;
}
