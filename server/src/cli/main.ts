// The `deltalens` command.
export {};
