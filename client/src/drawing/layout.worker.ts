// Lays out one graph. Only this thread ever loads ELK, which is large and can take seconds.
import { parentPort, workerData } from "node:worker_threads";
import type { ElkNode } from "elkjs";
import ELK from "elkjs/lib/elk.bundled.js";

void new ELK().layout(workerData as ElkNode).then((graph) => parentPort!.postMessage(graph));
