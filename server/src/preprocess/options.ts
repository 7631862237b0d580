// The compiler flags that change what a translation unit says.

export interface UnitOptions {
  /** Absolute folders, as for `-I`. */
  readonly includes: readonly string[];
  /** `NAME`, `NAME=VALUE` or `NAME(a)=VALUE`, as for `-D`. */
  readonly defines: readonly string[];
  /** Headers read before the main file, as for `-include`. */
  readonly forcedIncludes?: readonly string[];
}
