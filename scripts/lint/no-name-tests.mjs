// An ESLint rule: no code may recognise a C++ function, type or variable by comparing its name with a text of ours.

/** The types whose `name` and `simpleName` are names in the user's program. */
const NAMED = new Set([
  ...["IrFunction", "Global", "VirtualMethod", "Described", "RecordType", "DataField"],
  ...["Declared", "FunctionEntity", "ClassEntity", "ClassTemplate", "EnumEntity", "Field"],
]);

/** What the languages themselves name, in the user's code: C++, and IEEE 1666 with its entry point and callback. */
const STANDARD = /^(\W*|main|sc_main|end_of_simulation|this|void|char|operator\W*)$/;

const SEARCHES = new Set(["has", "includes", "get", "test", "exec"]);
const MATCHES = new Set(["startsWith", "endsWith", "includes", "match"]);

export default {
  meta: {
    type: "problem",
    messages: { byName: "Know a library entity by a role of model/roles.ts: one of the user's may have its name." },
  },
  create(context) {
    const { sourceCode } = context;
    const { getTypeAtLocation } = sourceCode.parserServices;

    function definitionOf(identifier) {
      for (let scope = sourceCode.getScope(identifier); scope; scope = scope.upper)
        if (scope.set.has(identifier.name)) return scope.set.get(identifier.name).defs[0];
    }

    function isNameIn(object, property) {
      if (property !== "name" && property !== "simpleName") return false;
      const declarations = getTypeAtLocation(object).getNonNullableType().getProperty(property)?.declarations ?? [];
      return declarations.some(({ parent }) => NAMED.has(parent.name?.text));
    }

    function isName(node) {
      if (node?.type === "ChainExpression" || node?.type === "TSNonNullExpression") return isName(node.expression);
      if (node?.type === "LogicalExpression") return isName(node.left);
      if (node?.type === "MemberExpression") return isNameIn(node.object, node.property.name);
      const binding = node?.type === "Identifier" ? definitionOf(node)?.name.parent : undefined;
      if (binding?.type === "Property") return isNameIn(binding.parent, binding.key.name);
      return binding?.type === "VariableDeclarator" && isName(binding.init);
    }

    /** Whether it is a text or a pattern of ours, or a fixed collection of them. */
    function isOurs(node) {
      switch (node?.type) {
        case "Literal":
          return node.regex !== undefined || (typeof node.value === "string" && !STANDARD.test(node.value));
        case "TemplateLiteral":
          return node.quasis.some(({ value }) => /\w/.test(value.raw));
        case "ArrayExpression":
          return node.elements.some(isOurs);
        case "ConditionalExpression":
          return isOurs(node.consequent) || isOurs(node.alternate);
        case "Identifier": {
          const value = definitionOf(node)?.node.init;
          return value?.type === "Literal" ? isOurs(value) : /^[A-Z][A-Z_]+$/.test(node.name);
        }
        default:
          return false;
      }
    }

    const reportIf = (isTest, node) => isTest && context.report({ node, messageId: "byName" });
    return {
      "BinaryExpression[operator=/^[=!]==$/]"(node) {
        const { left, right } = node;
        reportIf((isOurs(right) && isName(left)) || (isOurs(left) && isName(right)), node);
      },
      SwitchStatement(node) {
        reportIf(node.cases.some(({ test }) => isOurs(test)) && isName(node.discriminant), node.discriminant);
      },
      "MemberExpression[computed=true]"(node) {
        reportIf(isOurs(node.object) && isName(node.property), node);
      },
      "CallExpression[callee.type='MemberExpression']"(node) {
        const { object, property } = node.callee;
        const [argument] = node.arguments;
        reportIf(SEARCHES.has(property.name) && isOurs(object) && isName(argument), node);
        reportIf(MATCHES.has(property.name) && isOurs(argument) && isName(object), node);
      },
    };
  },
};
