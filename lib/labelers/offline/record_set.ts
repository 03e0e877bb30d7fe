/** Scores records that are handed over, with no database and no look-ups. */
import { isObject } from "@/lib/base/json.ts";
import { noteProgress, withProgress } from "@/lib/base/progress.ts";
import type { DecodedText } from "@/lib/base/text/decode.ts";
import type { Rules } from "@/lib/config/settings.ts";
import { type Judgement, type Labeler, subjectOf } from "@/lib/labelers/contract/labeler.ts";
import { pickRecords, shownName, supersedes } from "@/lib/labelers/contract/records.ts";
import { RECORD_LABELERS } from "@/lib/labelers/registry.ts";
import {
  type AccountEvent,
  NO_REV,
  readListedRecord,
  type RecordEvent,
  recordUri,
  UnusableInput,
} from "@/lib/protocol/events/events.ts";
import {
  isJetstreamMessage,
  readJetstreamEvent,
  unwrapJetstream,
} from "@/lib/protocol/events/jetstream_events.ts";
import { readingOf } from "@/lib/protocol/events/reading.ts";
import { readTapEvent } from "@/lib/protocol/events/tap_events.ts";
import { readDocuments } from "./documents.ts";

/** Stands in for the author of a record that is given without a URI. */
const PREVIEW_DID = "did:example:preview";

export interface Problem {
  line: number;
  /** Its place, from 1, in a list of records. */
  item?: number;
  message: string;
}

export interface Scored {
  labeler: Labeler;
  subject: string;
  judgement: Judgement;
}

export class RecordSet {
  readonly #records = new Map<string, RecordEvent>();
  readonly #byAccount = new Map<string, RecordEvent[]>();
  readonly #deletedAccounts = new Set<string>();
  readonly #labelers = RECORD_LABELERS;
  #bareRecords = 0;
  /** Records in collections that no labeler reads. */
  skipped = 0;

  get size(): number {
    return this.#records.size;
  }

  /** Adds all that is usable, and returns what was not. */
  addText(text: DecodedText, { mostProblems = Infinity } = {}): Problem[] {
    const problems: Problem[] = [];
    for (const document of readDocuments(text)) {
      if (problems.length >= mostProblems) break;
      const { line } = document;
      noteProgress("Reading lines", line, text.lines.length);
      if ("problem" in document) {
        problems.push({ line, message: document.problem });
        continue;
      }
      const { value } = document;
      const list = isObject(value) ? value.records : value;
      for (const [index, item] of (Array.isArray(list) ? list : [value]).entries()) {
        if (problems.length >= mostProblems) break;
        try {
          this.add(item);
        } catch (error) {
          if (!(error instanceof UnusableInput)) throw error;
          problems.push({ line, item: Array.isArray(list) ? index + 1 : undefined, message: error.message });
        }
      }
    }
    return problems;
  }

  /** Adds one event or record, or throws `UnusableInput`. */
  add(item: unknown): void {
    const event = this.#read(item);
    if (event?.kind === "record") this.#addRecord(event);
    else if (event?.status === "active") this.#deletedAccounts.delete(event.did);
    else if (event?.status === "deleted") {
      this.#deletedAccounts.add(event.did);
      for (const record of this.#byAccount.get(event.did) ?? []) record.value = null;
      this.#byAccount.delete(event.did);
    }
  }

  /** `unscored` names the subjects whose records are not enough for a verdict, such as a profile alone. */
  score(rules: Rules, now: number): { scored: Scored[]; unscored: string[] } {
    const scored: Scored[] = [];
    const unscored: string[] = [];
    for (const labeler of this.#labelers) {
      const relevant = this.#records.values().filter((r) =>
        r.value && labeler.collections.includes(r.collection)
      );
      const bySubject = Map.groupBy(relevant, (record) => subjectOf(labeler, record));
      const lookalikes = countLookalikes(labeler, [...bySubject.values()].flat());
      for (const [subject, records] of withProgress(`Scoring ${labeler.noun.many}`, bySubject)) {
        const facts = {
          subject,
          records: pickRecords(records),
          pdsHost: null,
          lookalikes: lookalikes.get(subject),
        };
        const judgement = labeler.judge(facts, rules, now);
        if (judgement) {
          scored.push({ labeler, subject, judgement: { ...judgement, name: shownName(judgement) } });
        } else unscored.push(subject);
      }
    }
    return { scored, unscored };
  }

  #addRecord(event: RecordEvent): void {
    if (!this.#labelers.some(({ collections }) => collections.includes(event.collection))) {
      this.skipped++;
      return;
    }
    const known = this.#records.get(recordUri(event));
    if (known && event.rev !== NO_REV && !supersedes(event, known)) return;
    event.value = event.value && !this.#deletedAccounts.has(event.did)
      ? readingOf(event.value).reading
      : null;
    this.#records.set(recordUri(event), event);
    this.#byAccount.getOrInsert(event.did, []).push(event);
  }

  #read(item: unknown): RecordEvent | AccountEvent | undefined {
    if (isObject(item)) {
      if (item.type === "record" || item.type === "identity") return readTapEvent(item);
      if (isJetstreamMessage(item)) return readJetstreamEvent(unwrapJetstream(item));
      if ("uri" in item) return readListedRecord(item);
      const labeler = this.#labelers.find(({ collections }) => collections.includes(String(item.$type)));
      if (labeler) {
        const uri = recordUri({
          did: PREVIEW_DID,
          collection: String(item.$type),
          rkey: `${++this.#bareRecords}`.padStart(4, "0"),
        });
        return readListedRecord({ uri, value: item });
      }
    }
    throw new UnusableInput(
      "Expected a Tap event, a Jetstream event, a {uri, value} record or a listRecords answer",
    );
  }
}

function countLookalikes({ templates }: Labeler, records: RecordEvent[]): Map<string, number> {
  const families = Map.groupBy(records, ({ did, value }) => {
    const key = value && templates?.keyOf(value);
    return key && `${did} ${key}`;
  });
  return new Map(
    [...families].flatMap(([key, family]) =>
      key ? family.map((record) => [recordUri(record), family.length]) : []
    ),
  );
}
