// The roles of the library's functions whose calls a monitor hears of under analysis. They cost nothing in any other engine.

/** The methods of TLM-2.0's interfaces. A monitor also hears of their return. */
export const SOCKET_CALLS = [
  "b_transport",
  "nb_transport_fw",
  "nb_transport_bw",
  "transport_dbg",
  "get_direct_mem_ptr",
  "invalidate_direct_mem_ptr",
] as const;

/** Of these a monitor hears only on which object they are called. They are many, and must cost little. */
export const USES = [
  "makes_payload",
  "acquires_payload",
  "releases_payload",
  /** Each of these also has the role of its attribute. */
  "sets_attribute",
  "gets_attribute",
] as const;

export const MONITORED_ROLES = [
  ...SOCKET_CALLS,
  ...USES,
  "joins_sockets",
  /** It copies all attributes from the payload that is its argument. */
  "copies_payload",
] as const;

/** Of the generic payload and of a DMI descriptor: the roles of their fields. */
export const ATTRIBUTES = [
  "command",
  "address",
  "data_pointer",
  "data_length",
  "streaming_width",
  "byte_enable_pointer",
  "byte_enable_length",
  "response_status",
  "memory_manager",
  "reference_count",
  "dmi_pointer",
  "start_address",
  "end_address",
  "granted_access",
] as const;

export type SocketCall = (typeof SOCKET_CALLS)[number];
export type Use = (typeof USES)[number];
export type MonitoredRole = (typeof MONITORED_ROLES)[number];
export type Attribute = (typeof ATTRIBUTES)[number];

export const monitoredRoleAmong = (tags: readonly string[]): MonitoredRole | undefined =>
  tags.length === 0 ? undefined : MONITORED_ROLES.find((role) => tags.includes(role));

export const isSocketCall = (role: MonitoredRole | undefined): role is SocketCall =>
  SOCKET_CALLS.includes(role as SocketCall);

export const isUse = (role: MonitoredRole | undefined): role is Use => USES.includes(role as Use);

export const attributeAmong = (tags: readonly string[]): Attribute | undefined =>
  tags.find((tag): tag is Attribute => ATTRIBUTES.includes(tag as Attribute));
