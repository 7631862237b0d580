// The roles that the library model declares with `[[deltalens::ROLE]]`. The engines know a library class, function or
// variable by its role and never by its name, which a class of the user's may have too.
import type { IntrinsicName } from "./intrinsics";
import { ATTRIBUTES, MONITORED_ROLES } from "./monitored";

/** Of a class, a function or a variable. */
const ANY_ROLES = [
  /** Bookkeeping: left out of static pairs and printed values. A difference in it is a race only once it shows. */
  "quiet",
  /** No search looks at it at all. */
  "unobservable",
] as const;

export const CLASS_ROLES = [
  ...ANY_ROLES,
  // SystemC's objects and channels, each the class of that name.
  "object",
  "module",
  "interface",
  "port",
  "export",
  "event",
  "event_or_list",
  "report",
  "time",
  "signal",
  "buffer",
  "clock",
  "fifo",
  "mutex",
  "semaphore",
  /** Processes contend for it by design. */
  "arbitrated",
  /** A signal's interface or port. Its first template argument is the type of the values. */
  "carries_signal",
  /** A socket of TLM-2.0: a port and an export in one. */
  "socket",
  /** Whether data, or a socket's requests, come in or go out through an interface. An `sc_out`'s does both. */
  "input",
  "output",
  /** A port that is meant for writing, though its interface can read. */
  "write_only",
  /** An interface of TLM-2.0, whose calls must follow a protocol. */
  "transport",
  /** Of the generic payload, which deletes those that are left in it. */
  "extension",
  /** A process of ours that calls a module which is analysed alone. */
  "stand_in",

  // SystemC's data types.
  "data_type",
  /** Of at most 64 bits, with a `value` and a `length`. */
  "integer",
  /** A bit or a part of an integer, or a concatenation. */
  "select",
  /** Of any width, with `elements` that are words, and a `length`. */
  "wide",
  /** An integer whose width is its first template argument. */
  "fixed_width",
  "signed",
  /** A wide one that is a row of bits, and no number. */
  "bit_vector",
  /** Its `value` is a `double`, or a binary fraction. */
  "fixed_point",
  /** A vector whose bits can be X or Z too. */
  "four_valued",
  "logic",
  "bit",

  // The standard library.
  "container",
  "adaptor",
  /** An adaptor that shows the first element of its container as `front()`, or as `top()`. */
  "shows_front",
  "shows_top",
  "iterator",
  "reverse_iterator",
  /** It only holds values or iterators and hands them on, so the iterator check follows its code. */
  "wrapper",
  /** What the maps and sets derive from, and the unordered ones. */
  "ordered",
  "hashed",
  /** A container that has a `back()`. */
  "sequence",
  /** A container whose `elements` lie in a row. */
  "contiguous",
  /** A container whose `elements` are pointers, each to one of them. */
  "boxed",
  "string",
  /** It can be made from a string literal, and holds that text. */
  "text",
  "string_stream",
  /** It holds the format or the state of a stream. */
  "stream_state",
  "array",
  "pair",
  /** A structured binding takes it apart with `get`. */
  "tuple_like",
  /** Its `size()` or its `value` is part of its type. */
  "sized",
  "atomic",
  /** Its first template argument is the number of its bits. */
  "bitset",
  "smart_pointer",
  "initializer_list",
  "nothrow",
] as const;

export const FUNCTION_ROLES = [
  ...ANY_ROLES,
  ...MONITORED_ROLES,
  ...ATTRIBUTES,
  /** Declared on a namespace: it is part of SystemC's core, and not of its data types or of TLM. */
  "kernel",
  /** It has no model, and is taken for code that we cannot see. */
  "unseen",
  /** The fast path does not inline it. */
  "out_of_line",
  /** It makes a report, whose severity is its first argument if that is a number. Else it reports an error. */
  "report",
  /** An assertion has failed, whose text is its first argument. */
  "assertion",
  "terminates",
  "ends_program",
  /** It throws only for a size beyond any memory, a null string, or a stream that was told to. */
  "throws_at_limit",
  /** It calls the function of `atexit` that is its argument. */
  "calls_exit_handler",
  "reads_environment",
  /** It runs the simulation. */
  "starts",
  "stops",
  /** It always waits. */
  "waits",
  /** It waits until something is ready, such as its channel. */
  "blocks",
  "sets_trigger",
  "counts_deltas",
  "reads_signal",
  "writes_signal",
  /** It makes a signal's next value its current one. */
  "commits",
  /** A virtual function of a stream's buffer. */
  "stream_buffer",
  /** It gives the events of a list. */
  "lists_events",
  /** Its last argument is what reports are to do. */
  "sets_report_actions",
  /** It counts reports: those of one severity, if that is its last argument. */
  "counts_reports",
  /** In some other way, it lets a warning or a message change what the program does. */
  "heeds_reports",
  /** Its container must not be empty. */
  "needs_element",
  /** Its container must have the element that its argument names. */
  "takes_index",
  /** It tells whether its container is empty. */
  "gives_size",
  "gives_capacity",
  /** Of a map or a set: it gives the node of a key or else the ring, adds a node, or removes a key and says if it did. */
  "finds_key",
  "links_node",
  "erases_key",
  /** It removes the element at an iterator, and gives the next. */
  "erases_at",
  /** It gives a number of any length new digits, whatever it held. */
  "replaces_digits",
  /** It takes one from the owners of an object, and destroys the object after the last. */
  "drops_owner",
  // The front end answers a call of these itself.
  "gives_type",
  "gives_variadic_arguments",
  "unreachable",
  // The front end gives these: to a function that is called and never declared, and to a virtual member's thunk.
  "undeclared",
  "virtual-thunk",
] as const;

/** Of a field or a global. */
export const VARIABLE_ROLES = [
  ...ANY_ROLES,
  ...ATTRIBUTES,
  /** A signal's value, in this delta cycle and in the next. */
  "current",
  "next",
  /** What a number, a semaphore or a container's node holds. */
  "value",
  /** In bits. */
  "length",
  /** Points to the first of them. */
  "elements",
  /** Holds them instead, while they are few. */
  "inline_elements",
  /** The list of the objects in an `sc_vector`. */
  "vector_elements",
  "size",
  /** The sentinel of a container whose nodes form a ring, and the pointer from each node to the next. */
  "ring",
  "link",
  /** A binary fraction is its `mantissa` times two to its `exponent`. */
  "mantissa",
  "exponent",
  "negative",
  /** A field `m_NAME` that users read with `get_NAME()`. */
  "has_getter",
  /** Whether an `optional` holds a value. */
  "engaged",
  /** The process that has locked a mutex. */
  "holder",
  /** The first interface that a port or an export is bound to. */
  "binding",
  /** The interfaces that an analysis port is bound to. */
  "subscribers",
  /** `cout`, `cerr` or `clog`. */
  "standard_stream",
  /** The user's report handler, or null. */
  "report_handler",
  /** The front end gives this, for the keyword. */
  "thread_local",
] as const;

export type ClassRole = (typeof CLASS_ROLES)[number];

export type FunctionRole = (typeof FUNCTION_ROLES)[number];

export type VariableRole = (typeof VARIABLE_ROLES)[number];

/** Of a declaration's attributes, those that are among these roles. */
export function rolesAmong<Role extends string>(roles: readonly Role[], tags: readonly string[] = []): readonly Role[] {
  return tags.filter((tag): tag is Role => roles.includes(tag as Role));
}

/** Whether calling a function says that an `assert` or an `sc_assert` has failed. */
export function isFailedAssertion(fn: {
  readonly tags: readonly FunctionRole[];
  readonly intrinsic: IntrinsicName | undefined;
}): boolean {
  return fn.tags.includes("assertion") || fn.intrinsic === "__dl_assert_fail";
}
