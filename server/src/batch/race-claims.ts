// Which design of a batch is the first to have each race. Only that one's finding is shown, so only its fixes matter.
import { BroadcastChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";

/** A finding's key, and the place of its design in the report. */
type Claim = readonly [key: string, rank: number];

/** Each thread has its own. Those with one name hear of each other's claims. */
export class RaceClaims {
  private readonly firstRanks = new Map<string, number>();
  private readonly channel: BroadcastChannel;

  constructor(readonly name: string) {
    this.channel = new BroadcastChannel(name);
    this.channel.onmessage = (event) => this.note((event as { data: Claim }).data);
    this.channel.unref();
  }

  claim(...claim: Claim): void {
    this.note(claim);
    this.channel.postMessage(claim);
  }

  /** As far as is known: an earlier design may be checked later. */
  isClaimedEarlier(...[key, rank]: Claim): boolean {
    // A check can run for long without a turn of the event loop.
    for (let waiting; (waiting = receiveMessageOnPort(this.channel as unknown as MessagePort));)
      this.note(waiting.message as Claim);
    return (this.firstRanks.get(key) ?? rank) < rank;
  }

  close(): void {
    this.channel.close();
  }

  private note([key, rank]: Claim): void {
    this.firstRanks.set(key, Math.min(rank, this.firstRanks.get(key) ?? rank));
  }
}
