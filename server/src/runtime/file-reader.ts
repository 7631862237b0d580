// The part of a host that only reads.
import type { FileReader } from "./host";

/** As a plain object, to which a caller can add what it likes: spreading a host would lose its methods. */
export function readerOf(host: FileReader = {}): FileReader {
  return {
    ...(host.workingFolder !== undefined && { workingFolder: host.workingFolder }),
    ...(host.readFile && { readFile: host.readFile.bind(host) }),
    ...(host.status && { status: host.status.bind(host) }),
    ...(host.list && { list: host.list.bind(host) }),
    ...(host.realPath && { realPath: host.realPath.bind(host) }),
    ...(host.withholds && { withholds: host.withholds.bind(host) }),
    ...(host.linkTarget && { linkTarget: host.linkTarget.bind(host) }),
  };
}
