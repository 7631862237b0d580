// Every region of memory has an owner, also one that the scheduler takes for itself.
import type { Global } from "../ir/ir";

export const kernelOwner = (name: string, { isConst }: Pick<Global, "isConst">): Global => ({
  id: 0,
  name,
  type: { kind: "opaque", id: 0, name: "char[]", size: 0 },
  isConst,
  library: true,
  tags: ["quiet"],
  declaration: undefined,
});
