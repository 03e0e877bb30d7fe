/** How a source is doing. It is public, so `problem` holds no address or secret. */
export interface SourceStatus {
  name: "tap";
  connected: boolean;
  problem: string | null;
  reconnects: number;
}
