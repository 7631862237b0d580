// The part of a host that only reads.
import type { FileReader } from "./host";

/**
 * As a plain object, to which a caller can add what it likes: spreading a host would lose its methods. `hear` is told each
 * path whose contents or status is asked for.
 */
export function readerOf(host: FileReader = {}, hear?: (path: string) => void): FileReader {
  const heard =
    <Rest extends unknown[], Result>(read: (path: string, ...rest: Rest) => Result) =>
    (path: string, ...rest: Rest): Result => (hear?.(path), read(path, ...rest));
  return {
    ...(host.workingFolder !== undefined && { workingFolder: host.workingFolder }),
    ...(host.readFile && { readFile: heard(host.readFile.bind(host)) }),
    ...(host.status && { status: heard(host.status.bind(host)) }),
    ...(host.list && { list: heard(host.list.bind(host)) }),
    ...(host.realPath && { realPath: host.realPath.bind(host) }),
    ...(host.withholds && { withholds: host.withholds.bind(host) }),
    ...(host.linkTarget && { linkTarget: host.linkTarget.bind(host) }),
  };
}
